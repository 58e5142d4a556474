// The fields, and what has been typed in them.

const PLAN = {
  variances: "First-stage variance of each system, with spaces between.",
  delta: PACKAGE.parameters.delta.meaning,
};
const VIEW = { decimals: "3", against: "", bound: "" };
/** What an empty field means, where that is not a number. */
const LEFT_EMPTY = { lam: `δ/${1 / PACKAGE.usualLam}`, p: "the worst p" };

/** What is in each field, by the name that the command gives it. */
let texts = {};
/** The last text of every field, also of those that the chosen constant lacks. */
const remembered = {};

const chosen = () => PACKAGE.constants[texts.constant];
/** The id `value` is the answer's. */
const inputId = (name) => (name === "value" ? "book-value" : name);

/** Swap the field for P* with the field for a value, and start it from the answer on show. */
function turnAround() {
  const { pstar, alpha, value, ...old } = texts;
  const answer = attempt([], () => numberIn(byId("value").textContent, "value"));
  if (byId("backwards").checked) old.value = String(answer ?? "");
  else old.pstar = String(answer ?? chosen().example.pstar);
  choose(texts.constant, old);
}

/** Go to another constant, with all that has been typed so far. */
function switchTo(name) {
  for (const spellings of chosen().fields) {
    if (spellings.some((key) => texts[key])) for (const key of spellings) delete remembered[key];
  }
  if (texts.k) delete remembered.dim;
  if (!("value" in texts)) delete remembered.value;
  Object.assign(remembered, texts);
  const old = Object.fromEntries(Object.entries(remembered).filter(([, text]) => text));
  const { example, fields } = PACKAGE.constants[name];
  if ("value" in texts) {
    delete old.pstar;
    delete old.alpha;
    old.value = texts.value;
  }
  if (old.dim && !fields.flat().includes("dim")) {
    old.k = String(attempt([], () => valueIn(old.dim, "dim") + 1) ?? "");
  }
  choose(name, old, example);
}

/** Lay out a constant's fields, with the texts given or else those of the example. */
function choose(name, old, example = {}) {
  const constant = PACKAGE.constants[name];
  texts = { constant: name };
  for (const spellings of constant.fields) {
    const from = [old, example].find((one) => spellings.some((key) => key in one));
    for (const key of spellings.filter((one) => one in (from ?? {}))) texts[key] = from[key];
    if (!from) texts[spellings.find((key) => key in constant.defaults) ?? spellings[0]] = "";
  }
  for (const key of constant.sizes ? Object.keys(PLAN) : []) texts[key] = old[key] ?? "";
  for (const key of Object.keys(VIEW)) texts[key] = old[key] ?? VIEW[key];
  if (!/^[0-6]$/.test(texts.decimals)) texts.decimals = VIEW.decimals;
  showChoice(name);
  byId("direction").hidden = !constant.fields.flat().includes("value");
  byId("backwards").checked = "value" in texts;
  byId("fields").replaceChildren(...constant.fields.map((spellings) => fieldFor(spellings)));
  byId("plan-fields").replaceChildren(
    ...Object.keys(constant.sizes ? PLAN : {}).map((key) => fieldFor([key], PLAN[key])),
  );
  describe(constant);
}

function fieldFor(spellings, meaning) {
  const name = spellings.find((one) => one in texts);
  const parameter = PACKAGE.parameters[name];
  const id = inputId(name);
  const asked = meaning ?? chosen().meanings[name] ?? parameter.meaning;
  const label = element("label", { for: id }, asked.replace(/\.$/, ""));
  const problem = element("p", { id: `${name}-problem`, class: "problem", role: "alert" });
  const tag = parameter?.words ? "select" : "input";
  const input = element(tag, { id, name, "aria-describedby": problem.id });
  const typed = (text) => {
    for (const other of spellings.filter((one) => one !== name)) delete texts[other];
    texts[name] = text;
    changed();
  };
  if (parameter?.kind === "bool") {
    input.type = "checkbox";
    input.checked = attempt([], () => valueIn(texts[name], name));
    input.oninput = () => typed(input.checked ? "true" : "");
    return element("div", {}, element("div", { class: "field switch" }, input, label), problem);
  }
  if (parameter?.words) {
    input.append(...parameter.words.map((word) => new Option(word)));
    input.value = texts[name].toLowerCase() || chosen().defaults[name];
    input.onchange = () => typed(input.value);
    return element("div", { class: "field wide" }, label, input, problem);
  }
  Object.assign(input, { value: texts[name], spellcheck: false, autocapitalize: "off" });
  input.placeholder = LEFT_EMPTY[name] ?? chosen().defaults[name] ?? "";
  // A phone's number pad has no way to type inf, or a space.
  if (!["df", "variances"].includes(name)) input.inputMode = "decimal";
  input.oninput = () => typed(input.value);
  if (name === "variances") input.onpaste = keepCellsApart;
  const shown = { variances: "S²", value: chosen().symbol }[name] ?? name;
  // The box for working backwards leads to `value` and away from it, and this menu does not.
  const ways = name === "value" ? [name] : spellings.filter((one) => one !== "value");
  const start =
    ways.length > 1 ? spellingFor(name, ways) : element("span", { class: "name" }, spelled(shown));
  return element("div", { class: "field" }, label, start, input, problem);
}

/** A field would turn the ends of a spreadsheet's cells into spaces, which numbers may hold too. */
function keepCellsApart(event) {
  const cells = event.clipboardData
    .getData("text")
    .trim()
    .split(/[\t\r\n]+/);
  if (cells.length < 2) return;
  event.preventDefault();
  const input = event.target;
  input.setRangeText(cells.join("; "), input.selectionStart, input.selectionEnd, "end");
  input.oninput();
}

/** A menu that gives the same parameter another way, such as df for n0, and converts its value. */
function spellingFor(name, spellings) {
  const options = spellings.map((one) => new Option(spelled(one), one, false, one === name));
  const menu = element(
    "select",
    { id: `${spellings[0]}-as`, "aria-label": spellings.join(" or ") },
    ...options,
  );
  menu.onchange = () => {
    const constant = chosen();
    const full = inFull(constant, readFields(constant, texts).given);
    const { a, b } = constant.freedom ?? {};
    const value = { ...full, dim: full.k - 1, n0: full.df / (a * full.k + b) + 1 }[menu.value];
    const fits = menu.value === "n0" ? value === Math.floor(value) : value > 0;
    const old = { ...texts };
    for (const one of spellings) delete old[one];
    choose(texts.constant, {
      ...old,
      [menu.value]: fits ? plain(Number(value.toPrecision(15))) : "",
    });
    byId(menu.id).focus();
    changed();
  };
  return menu;
}
