// The sample sizes of a two-stage procedure, with their working.

const MOST_VARIANCES = 1000;

/** The strongest separator wins, so that the weaker can be a decimal mark or group digits. */
function wordsOf(typed) {
  const text = typed.trim().replace(/[,;]$/, "");
  const separator = [/ *; *|, +/, /[ \t]+/, /,/].find((mark) => mark.test(text));
  return text ? text.split(separator) : [];
}

function variancesIn(typed) {
  const words = wordsOf(typed);
  if (words.length > MOST_VARIANCES) {
    throw new Problem("variances", `The page takes at most ${MOST_VARIANCES} variances.`);
  }
  const variances = words.map((word) => numberIn(word, "variances", "float"));
  if (!variances.every((variance) => variance >= 0 && variance < Infinity)) {
    throw new Problem("variances", `Each must be ${PACKAGE.parameters.variance.allowed}.`);
  }
  return variances;
}

/** The variances and δ, once both are given and right. */
function readPlan(texts, given, problems) {
  if (!texts.variances.trim() && !texts.delta.trim()) return undefined;
  const variances = attempt(problems, () => {
    const found = variancesIn(texts.variances);
    if (found.length > given.k) {
      throw new Problem("variances", `There are ${found.length}, but k is only ${given.k}.`);
    }
    return found;
  });
  const delta = attempt(problems, () => {
    if (!texts.delta.trim()) throw new Problem("delta", "Enter delta.");
    const found = valueIn(texts.delta, "delta");
    if (!(found > 0 && found < Infinity)) throw new Problem("delta", "delta must be above 0.");
    return found;
  });
  if (variances?.length && !(given.n0 < Infinity)) {
    problems.push(
      new Problem("variances", "Sample sizes need the size of the first stage: give n0."),
    );
  }
  if (!variances?.length || problems.length) return undefined;
  const couldBeOne = /^(\d+,\d+|\d{1,3}([, ]\d{3})+([.,]\d+)?)$/.test(texts.variances.trim());
  return { variances, delta, couldBeOne };
}

function sizesTable(constant, { k, n0 }, h, { variances, delta, couldBeOne }) {
  const weighted = constant.sizes === "weighted";
  const needs = variances.map((variance) => (h * h * variance) / (delta * delta));
  if (!(Math.max(...needs) < 10 ** (DIGITS - 1))) {
    throw new Problem(
      "delta",
      "This asks for over 100,000,000 observations of a system: too many to count exactly here.",
    );
  }
  // A weighted mean needs a second stage.
  const least = weighted ? n0 + 1 : n0;
  const margin = (pastError(constant, h, 1) / h) ** 2;
  const totals = needs.map((need) => Math.max(least, Math.ceil(need * margin)));
  const rows = totals.map((total, at) => {
    const slack = needs[at] > 1e-290 ? total / needs[at] - 1 : 0;
    const weight = (n0 / total) * (1 + Math.sqrt(((total - n0) / n0) * slack));
    const cells = [variances[at], needs[at].toFixed(2), total, total - n0];
    if (weighted) cells.push(weight.toPrecision(6));
    return [String(at + 1), ...cells.map((cell) => element("td", {}, String(cell)))];
  });
  const sum = totals.reduce((a, b) => a + b);
  const working = [
    `For system 1, N = max(${least}, ceil(${h.toPrecision(7)}^2 × ${variances[0]} / ${delta}^2)) = ${totals[0]}.`,
    `In all: ${sum} observations, ${sum - n0 * totals.length} still to take.`,
    weighted
      ? "The weight is that of the first-stage mean; the second-stage mean has the rest, even if negative."
      : "",
    totals.some((total, at) => total > least && total - needs[at] > 0.995)
      ? "A size is rounded up however little it passes a whole number, or might."
      : "",
  ];
  const cautions = [
    couldBeOne &&
      `Read as ${variances.length} variances. If it is one number, write it like 1234.5.`,
    variances.length < k &&
      `These are ${variances.length} of the k = ${k} systems. If they are all of them, k is too large.`,
  ];
  const headings = ["System", "S^2", `${constant.symbol}^2 S^2/delta^2`, "N", "More"];
  return [
    ...cautions.filter(Boolean).map((text) => element("p", { class: "problem" }, text)),
    tableOf(
      "N is the total for each system.",
      [...headings, ...(weighted ? ["Weight"] : [])].map(typeset),
      rows,
    ),
    element("p", {}, ...typeset(working.join(" "))),
  ];
}
