// The estimators of a study, one to a row.
import { isRecord } from "../../../input/options.js";
import { badFlag } from "../../../request/errors.js";
import type { Study, StudyEstimator } from "../../../study/types.js";
import { DISTRIBUTIONS, METHODS, VARIANCES } from "../../controls/model.js";
import { button, make, tickBox, withAttributes } from "../dom.js";
import { choiceField, MEANS, part, row, textField } from "./fields.js";

/** `onEdit` is told of each edit, and whether the form's fields are no longer the right ones. */
export function estimatorsPart(study: Study, onEdit: (rebuilds?: boolean) => void): HTMLElement {
  const entries = Object.entries(study.estimators).filter(([, own]) => isRecord(own));
  const store = (rebuilds = false): void => {
    study.estimators = Object.fromEntries(entries);
    onEdit(rebuilds);
  };
  const rows = entries.map((entry, i) => {
    const [name, options] = entry;
    const id = `estimator-${i + 1}`;
    const set =
      <Key extends keyof StudyEstimator>(key: Key) =>
      (value: StudyEstimator[Key]): void => {
        options[key] = value;
        store();
      };
    const rename = (text: string): void => {
      if (!text || entries.some((other) => other !== entry && other[0] === text))
        throw badFlag("Each estimator needs a name of its own.");
      entry[0] = text;
      store();
    };
    const { targeting } = options;
    const targets = make("input", { id: `${id}-targeting`, checked: !!targeting });
    targets.onchange = () => set("targeting")(targets.checked ? targeting || true : undefined);
    const remove = (): void => {
      entries.splice(i, 1);
      store(true);
    };
    return withAttributes(
      row(
        textField(`${id}-name`, "Name", name, rename),
        choiceField(`${id}-mean`, "Mean", MEANS, options.mean, set("mean")),
        choiceField(`${id}-variance`, "Variance model", VARIANCES, options.variance, set("variance")),
        choiceField(
          `${id}-distribution`,
          "Distribution",
          DISTRIBUTIONS,
          options.distribution,
          set("distribution"),
        ),
        choiceField(`${id}-method`, "Method", METHODS, options.method, set("method")),
        tickBox("Targeted", targets),
        button("Remove", remove, { disabled: entries.length === 1 }),
      ),
      { role: "group", "aria-label": `Estimator ${i + 1}` },
    );
  });
  const add = (): void => {
    let count = entries.length + 1;
    while (Object.hasOwn(study.estimators, `estimator ${count}`)) count++;
    entries.push([`estimator ${count}`, { mean: study.model.mean, variance: study.model.variance }]);
    store(true);
  };
  return part("Estimators", ...rows, row(button("Add an estimator", add, { id: "add-estimator" })));
}
