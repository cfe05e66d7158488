// A form over a study's design. It changes only what it shows, so the rest of a design is kept.
import { DISTRIBUTION_NAMES, ERROR_FAMILIES, type DistributionName } from "../../../distribution/registry.js";
import { isRecord } from "../../../input/options.js";
import type { Params } from "../../../input/parameters.js";
import type { MeanOption, VarianceOption } from "../../../model/options.js";
import { badFlag } from "../../../request/errors.js";
import { listOf, number } from "../../../request/values.js";
import type { Study } from "../../../study/types.js";
import { distributionChoices, VARIANCES } from "../../controls/model.js";
import { button, byId, make, withAttributes } from "../dom.js";
import { Thread } from "../thread.js";
import { estimatorsPart } from "./estimators.js";
import { choiceField, hint, MEANS, part, row, textField } from "./fields.js";

const PARAMS = "model.params.";
const SHAPES = new Set(
  Object.values(ERROR_FAMILIES).flatMap(({ parameters }) => parameters.map(({ name }) => name)),
);

const isOfMean = (name: string): boolean => /^(mu|lambda|(ar|ma)\d+)$/.test(name);
const isOfErrors = (name: string): boolean => SHAPES.has(name);
const isOfVariance = (name: string): boolean => !isOfMean(name) && !isOfErrors(name);

export class DesignForm {
  private readonly root = byId("design-form");
  private readonly thread = new Thread();
  private study!: Study;
  /** A change of the variance model, whose parameters are on their way. */
  private pending?: Promise<void>;

  constructor(private readonly onEdit: (study: Study) => void) {}

  show(study: Study | undefined): void {
    if (!study || !isRecord(study.model.params))
      return this.root.replaceChildren(hint("The JSON below is not a study yet. Run it to learn why."));
    this.study = study;
    const focused =
      this.root.contains(document.activeElement) && (document.activeElement!.id || "add-estimator");
    this.root.replaceChildren(this.modelPart(), estimatorsPart(study, this.edited), ...this.designsPart());
    if (focused) document.getElementById(focused)?.focus();
  }

  /** Throws for the first entry that could not be put into the design. */
  async check(): Promise<void> {
    await this.pending;
    const invalid = this.root.querySelector<HTMLInputElement>("input:invalid");
    if (invalid) throw badFlag(invalid.validationMessage);
  }

  private readonly edited = (rebuilds = false): void => {
    this.onEdit(this.study);
    if (rebuilds) this.show(this.study);
  };

  /** One value is set, and several are varied. */
  private numbersField(
    id: string,
    label: string,
    path: string,
    value: number | undefined,
    set: (value: number) => void,
  ): HTMLElement {
    const { study } = this;
    const varied = study.vary?.[path];
    return textField(id, label, Array.isArray(varied) ? varied.join(", ") : String(value ?? 0), (text) => {
      // The comma of 1,000 parts no list.
      const values = listOf(number)(text.replace(/,(?=0\d\d\b)/g, ""));
      set(values[0]);
      if (values.length > 1) study.vary = { ...study.vary, [path]: values };
      else delete study.vary?.[path];
      this.edited();
    });
  }

  /** Puts new parameters in place of one equation's. */
  private replaceParams(isReplaced: (name: string) => boolean, params: Params): void {
    const { model, vary = {} } = this.study;
    for (const name of Object.keys(model.params).filter(isReplaced)) {
      delete model.params[name];
      delete vary[PARAMS + name];
    }
    Object.assign(model.params, params);
    this.edited(true);
  }

  private modelPart(): HTMLElement {
    const { study } = this;
    const { model } = study;
    const setMean = (mean: MeanOption): void => {
      model.mean = mean;
      this.replaceParams(isOfMean, mean === "constant" ? { mu: 0 } : {});
    };
    const setVariance = (variance: VarianceOption): void => {
      this.pending = this.thread
        .call((jobs) => jobs.typicalParams(variance))
        .then((params) => {
          if (study !== this.study) return;
          model.variance = variance;
          this.replaceParams(isOfVariance, params);
        });
    };
    const setErrors = (name: DistributionName): void => {
      model.distribution = name;
      this.replaceParams(
        isOfErrors,
        Object.fromEntries(ERROR_FAMILIES[name].parameters.map((own) => [own.name, own.start])),
      );
    };
    const names = [isOfMean, isOfVariance, isOfErrors].flatMap((isOf) =>
      Object.keys(model.params).filter(isOf),
    );
    const shown = ["length", "burnIn", ...names.map((name) => PARAMS + name)];
    const others = Object.keys(study.vary ?? {}).filter((path) => !shown.includes(path));
    return part(
      "The simulated model",
      row(
        choiceField("true-mean", "Mean", MEANS, model.mean, setMean),
        choiceField("true-variance", "Variance model", VARIANCES, model.variance, setVariance),
        choiceField(
          "true-distribution",
          "Distribution",
          distributionChoices(DISTRIBUTION_NAMES),
          model.distribution,
          setErrors,
        ),
        this.numbersField("length", "Length", "length", study.length, (value) => (study.length = value)),
        this.numbersField("burn-in", "Burn-in", "burnIn", study.burnIn, (value) => (study.burnIn = value)),
      ),
      row(
        ...names.map((name) =>
          this.numbersField(
            `true-${name}`,
            name,
            PARAMS + name,
            model.params[name],
            (value) => (model.params[name] = value),
          ),
        ),
      ),
      hint(
        `A list, such as 500, 2000, is varied: every combination of the lists is one cell.${others.length > 0 ? ` The JSON also varies ${others.join(", ")}.` : ""}`,
      ),
    );
  }

  private designsPart(): HTMLElement[] {
    const { study } = this;
    if (!study.designs) return [];
    const items = study.designs.map((design) => {
      const remove = (): void => {
        const others = study.designs!.filter((own) => own !== design);
        study.designs = others.length > 0 ? others : undefined;
        this.edited(true);
      };
      const changed = Object.keys({ ...design.set, ...design.vary }).map((path) => path.split(".").at(-1));
      const removal = withAttributes(button("Remove", remove, { className: "link" }), {
        "aria-label": `Remove ${design.name}`,
      });
      return make(
        "li",
        {},
        make("b", {}, design.name),
        changed.length > 0 ? ` sets ${changed.join(", ")}. ` : " ",
        removal,
      );
    });
    return [
      part(
        "Experiments",
        hint("Each runs the model above, with its own values in place of those that it sets."),
        make("ul", {}, ...items),
      ),
    ];
  }
}
