// The answer, its conventions, and the same from the package.

/** All that does not depend on the numbers typed. */
function describe(constant) {
  const backwards = "value" in texts;
  byId("title").textContent = spelled(constant.title);
  byId("about").textContent = `${constant.purpose}.`;
  byId("symbol").textContent = backwards ? "P* =" : `${spelled(constant.symbol)} =`;
  byId("usage").replaceChildren(...typeset(constant.usage));
  byId("equation").replaceChildren(...typeset(constant.equation));
  byId("source").textContent = `Source: ${constant.source}.`;
  byId("planning").hidden = !constant.sizes || backwards;
  byId("single").hidden = constant.hasBounds;
  byId("which").hidden = !constant.hasBounds;
  byId("decimals").parentElement.hidden = constant.whole;
  byId("decimals").value = texts.decimals;
  const options = (names, picked) => names.map((one) => new Option(one, one, false, one === picked));
  const axes = axesOf(constant, texts).filter((name) => name && !/^(pstar|alpha)$/.test(name));
  byId("against").replaceChildren(...options(axes, texts.against));
  const bounds = constant.routines.map((one) => one.variant);
  byId("bound").replaceChildren(...options(bounds, texts.bound));
}

function clearAnswer() {
  for (const id of ["value", "bounds", "echo", "safe", "sizes", "command", "python"]) {
    byId(id).replaceChildren();
  }
  for (const old of document.querySelectorAll("#table td, #plot svg")) old.replaceChildren();
}

function showNoValue() {
  byId("echo").textContent = "No value";
  byId("safe").textContent = "No value: see the message beside the field.";
}

function showNumber(text) {
  byId("value").textContent = text;
  byId("echo").textContent = `${byId("symbol").textContent} ${text}`;
}

function showValues(constant, given, values, problems) {
  if (constant.hasBounds) showBounds(constant, values);
  else showValue(constant, given, values[0]);
  showConventions(constant, given);
  showElsewhere(constant, given);
  const plan = constant.sizes && readPlan(texts, given, problems);
  if (!plan) return;
  attempt(problems, () =>
    byId("sizes").replaceChildren(...sizesTable(constant, given, values[0], plan)),
  );
}

function showValue(constant, given, value) {
  showNumber(allDigits(constant, value));
  if (constant.whole) {
    byId("safe").textContent = "This is exact: the least size that keeps the guarantee.";
    return;
  }
  const { safeSide } = routineFor(constant, given);
  const direction = safeSide > 0 ? "up" : "down";
  const safe = safelyRounded(constant, value, Number(texts.decimals), safeSide);
  byId("safe").replaceChildren(
    element("b", { id: `rounded-${direction}` }, safe),
    ` rounded ${direction}, which keeps the guarantee`,
  );
}

function showBounds(constant, values) {
  const rows = constant.routines.map(({ variant, safeSide }, at) => [
    variant,
    element("td", {}, allDigits(constant, values[at])),
    element("td", {}, safelyRounded(constant, values[at], Number(texts.decimals), safeSide)),
  ]);
  const caption = "Each is rounded to the side that keeps the guarantee.";
  byId("bounds").replaceChildren(tableOf(caption, ["Bound", "Value", "Rounded"], rows));
  byId("echo").textContent = "The four bounds are below";
}

function showAchieved(constant, given, { pstar, beyond }) {
  byId("symbol").textContent = `P* ${beyond ?? "="}`;
  // Six digits of P* or of alpha, whichever is smaller. A double near 1 has only 14 sure decimals.
  const decimals = Math.min(14, 5 - Math.floor(Math.log10(Math.min(pstar, 1 - pstar))));
  const shown = pstar.toFixed(decimals);
  showNumber(beyond ? String(Number(shown)) : shown);
  const book = `${spelled(constant.symbol)} = ${given.value}`;
  byId("safe").textContent = beyond
    ? `The P* of ${book} is beyond this page's range. The command below gives it.`
    : `${book} achieves this P*, so α = ${Number((1 - pstar).toFixed(decimals))}.`;
  showConventions(constant, given);
  showElsewhere(constant, given);
}

function showConventions(constant, given) {
  const full = inFull(constant, given);
  const lines = [`k = ${full.k}` + (constant.meanings.k ? "" : " systems, the best included")];
  if (constant.freedom) {
    const origin =
      "n0" in given
        ? `, from ${constant.freedom.text} with n0 = ${plain(given.n0)} observations of each`
        : "";
    lines.push(`df = ${plain(full.df)} degrees of freedom${origin}`);
  }
  if (!("value" in given)) {
    lines.push(`P* = ${Number(full.pstar.toPrecision(15))}, and alpha = 1 - P* = ${full.alpha}`);
  }
  const rest = constant.fields
    .map(([name]) => name)
    .filter((name) => name in full && !/^(k|n0|df|pstar|independent)$/.test(name));
  if (rest.length) lines.push(rest.map((name) => `${name} = ${full[name]}`).join(", "));
  const apply = ({ when }) => Object.entries(when).every(([name, value]) => full[name] === value);
  lines.push(...constant.conventions.filter(apply).map(({ text }) => text));
  byId("conventions").replaceChildren(...lines.map((line) => element("li", {}, ...typeset(line))));
}

function inPython(value) {
  if (typeof value === "string") return `"${value}"`;
  return { true: "True", Infinity: 'float("inf")' }[value] ?? value;
}

function showElsewhere(constant, given) {
  const used = Object.entries(given).filter(([, value]) => value !== false);
  const flags = used.map(([name, value]) => {
    const flag = `--${name.replaceAll("_", "-")}`;
    return value === true ? flag : `${flag} ${plain(value)}`;
  });
  const unbroken = flags.flatMap((flag) => [" ", element("span", {}, flag)]);
  byId("command").replaceChildren(`rsconstants ${texts.constant}`, ...unbroken);
  const keywords = used
    .filter(([name]) => name !== "value")
    .map(([name, value]) => `${name}=${inPython(value)}`)
    .join(", ");
  const call =
    "value" in given
      ? `achieved_pstar("${texts.constant}", ${given.value}, ${keywords})`
      : `${constant.function}(${keywords})`;
  byId("python").textContent = `import rsconstants as rs\nrs.${call}`;
}
