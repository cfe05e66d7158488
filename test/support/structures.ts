import fc from "fast-check";

/** Random orders, pre-sample conventions and lengths for one variance model and distribution. */
export function structures(type, distribution, inMean) {
  const squares = ["garch", "gjr", "igarch", "figarch", "ewma"].includes(type);
  const common = {
    type: fc.constant(type),
    distribution: fc.constant(distribution),
    constant: fc.boolean(),
    presample: fc.constantFrom("sample", "first", ...(squares ? ["backcast"] : [])),
    // Odd and even, within one block of 256 and across several.
    length: fc.constantFrom(61, 256, 257, 530),
    seed: fc.nat(1e6),
    // Shorter than the series, between its lengths, and longer.
    truncation: fc.constantFrom(5, 100, 600),
    inMean: fc.constant(inMean),
  };
  const zero = fc.constant(0);
  const one = fc.constant(1);
  return fc
    .oneof(
      fc.record({ ...common, arch: one, garch: one, ar: zero, ma: zero, regressors: fc.constant(false) }),
      fc.record({
        ...common,
        arch: fc.integer({ min: 1, max: 3 }),
        garch: fc.integer({ min: type === "igarch" ? 1 : 0, max: 3 }),
        ar: fc.nat(2),
        ma: fc.nat(2),
        regressors: fc.boolean(),
        scaled: fc.boolean(),
        holdBack: fc.boolean(),
      }),
    )
    .filter(({ scaled, presample }) => !scaled || presample !== "backcast");
}
