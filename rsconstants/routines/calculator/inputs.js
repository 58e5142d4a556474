// From what was typed, or came in a link, to the arguments of a routine.

const PACKAGE = JSON.parse(document.getElementById("descriptions").textContent);

/** Something wrong with one field. */
class Problem extends Error {
  constructor(field, message) {
    super(message);
    this.field = field;
  }
}

/** A number as people type it: 0.95, 0,95, 95%, 1e6, 10,000 or inf. */
function numberIn(typed, field, kind) {
  let text = typed.trim().toLowerCase().replaceAll("−", "-");
  if (/^\+?(inf|infty|infinity|∞)$/.test(text)) return Infinity;
  const percent = text.endsWith("%") && ["pstar", "alpha", "rho"].includes(field);
  if (percent) text = text.slice(0, -1).trim();
  const [, mark] = (!percent && text.match(/^[1-9]\d{0,2}([.,\s])\d{3}$/)) || [];
  if (mark === (kind === "int" ? "." : ",")) {
    const [whole, decimal] = [text.replace(mark, ""), Number(text.replace(mark, "."))];
    throw new Problem(field, `${text} could mean ${whole} or ${decimal}: write one of those.`);
  }
  if (!percent && /^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(text)) text = text.replaceAll(",", "");
  if (/^[1-9]\d{0,2}(\s\d{3})+([.,]\d*)?$/.test(text)) text = text.replace(/\s/g, "");
  const parts = text.replace(",", ".").match(/^([-+]?(?:\d+\.?\d*|\.\d+))(?:e([-+]?\d{1,3}))?$/);
  if (!parts) throw new Problem(field, `“${typed.trim().slice(0, 30)}” is not a number.`);
  return Number(`${parts[1]}e${Number(parts[2] ?? 0) - (percent ? 2 : 0)}`);
}

/** The value of a parameter's text. Most limits are left to the routine, which knows its own. */
function valueIn(text, name) {
  const { kind, allowed, words } = PACKAGE.parameters[name];
  const refusal = new Problem(name, `${name} must be ${allowed}.`);
  if (kind === "bool") {
    if (!/^(true|yes|1|false|no|0)$/i.test(text)) throw refusal;
    return /^[ty1]/i.test(text);
  }
  if (words) {
    if (!words.includes(text.toLowerCase())) throw refusal;
    return text.toLowerCase();
  }
  const value = numberIn(text, name, kind);
  if (name === "value" && !(value >= 0 && value < Infinity)) throw refusal;
  if (name === "n0" && !(value >= 2 && value === Math.floor(value))) throw refusal;
  if (name === "df" && value < 1) throw refusal;
  if ((name === "pstar" || name === "alpha") && value > 1 && value < 100) {
    throw new Problem(name, `${name} is a probability. Did you mean ${value}%?`);
  }
  return value;
}

const isOptional = (constant, name) => constant.optional.includes(name);

/** The value of each field that is filled in, and the problems of the rest. */
function readFields(constant, texts) {
  const given = {};
  const problems = [];
  for (const spellings of constant.fields) {
    const names = spellings.filter((name) => name in texts);
    const [name] = names;
    attempt(problems, () => {
      if (names.length > 1)
        throw new Problem(name, `The link gives ${names.join(" and ")}: type one.`);
      if (texts[name].trim()) given[name] = valueIn(texts[name], name);
      else if (!isOptional(constant, name)) throw new Problem(name, `Enter ${name}.`);
    });
  }
  return { given, problems };
}

function attempt(problems, work) {
  try {
    return work();
  } catch (error) {
    return note(problems, error);
  }
}

/** Add a problem to the list. Any other error is a fault of the page. */
function note(problems, error) {
  if (!(error instanceof Problem)) throw error;
  problems.push(error);
}

/** Every parameter in every spelling, with the defaults. */
function inFull(constant, given) {
  const full = { ...given };
  for (const [name, text] of Object.entries(constant.defaults)) full[name] ??= valueIn(text, name);
  full.k ??= given.dim + 1;
  full.pstar ??= 1 - given.alpha;
  full.alpha ??= Number((1 - given.pstar).toFixed(15));
  full.lam ??= PACKAGE.usualLam * given.delta;
  full.largest = full.goal === "largest";
  if ("n0" in given) {
    full.df = (constant.freedom.a * full.k + constant.freedom.b) * (given.n0 - 1);
  } else {
    full.n0 = full.df + 1;
  }
  return full;
}

/** The routine for one of several bounds, or else the last one whose arguments are all known. */
function routineFor(constant, given, bound) {
  if (constant.hasBounds) return constant.routines.find((one) => one.variant === bound);
  const full = inFull(constant, given);
  return constant.routines.findLast((one) => one.arguments.every((name) => name in full));
}

/** The name of the routine to call for these parameters, and then its arguments. */
function callFor(constant, given, bound) {
  const full = inFull(constant, given);
  const routine = routineFor(constant, given, bound);
  return [routine.name, ...routine.arguments.map((name) => full[name])];
}

/** A routine's message starts with its argument, which the user may have spelled another way. */
function problemFrom(message, constant, given) {
  const argument = message.split(" ")[0].replace(/^n$/, "value");
  const spellings = constant.fields.find((names) => names.includes(argument)) ?? ["constant"];
  const field = spellings.find((name) => name in given) ?? spellings[0];
  const relation = { alpha: "pstar = 1 - alpha, and ", dim: "k = dim + 1, and " }[field] ?? "";
  return new Problem(field, `${relation}${message}.`);
}

/** The texts in a link's fragment. A plus sign is a space, except in 1e+6. */
function readLink(fragment) {
  const texts = Object.create(null);
  const repeated = [];
  for (const [name, text] of new URLSearchParams(fragment.slice(1).replace(/(\de)\+/gi, "$1"))) {
    if (name in texts && texts[name] !== text) repeated.push(name);
    texts[name] = name === "independent" ? text || "true" : text;
  }
  return { texts, repeated };
}

function linkTo(texts) {
  const pairs = Object.entries(texts).map(
    ([name, text]) => `${name}=${encodeURIComponent(text.toWellFormed?.() ?? text)}`,
  );
  return `#${pairs.join("&").replaceAll("%2C", ",")}`;
}
