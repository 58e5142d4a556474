// Numbers, formulas and elements as the page shows them. No text is ever parsed as HTML.

const byId = (id) => document.getElementById(id);
const DIGITS = Math.round(-Math.log10(PACKAGE.accuracy));
const SYMBOLS = {
  alpha: "α",
  beta: "β",
  delta: "δ",
  eta: "η",
  lam: "λ",
  rho: "ρ",
  sigma: "σ",
  tau: "τ",
  theta: "θ",
  Phi: "Φ",
  phi: "φ",
  pstar: "P*",
  sqrt: "√",
  inf: "∞",
};

function element(tag, attributes = {}, ...children) {
  const made = /^(svg|line|text|polyline|circle)$/.test(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** One of the package's plain formulas, with its Greek letters and signs. */
function spelled(text) {
  return text
    .replace(/[A-Za-z]+/g, (word) => SYMBOLS[word] ?? word)
    .replace(/(?<= )-(?= )|(?<=\(k)-|(?<=[( ])-(?=\S)/g, "−")
    .replace(/\^2\b/g, "²")
    .replaceAll("<=", "≤")
    .replaceAll(">=", "≥")
    .replaceAll("`", "");
}

/** The same, as elements with subscripts and powers. A name such as sd_ratio has no subscript. */
function typeset(text) {
  const pieces = spelled(text).split(/(_(?!ratio|inner|outer)[A-Za-z]+|\^\((?:[^()]|\([^()]*\))*\))/);
  return pieces.map((piece, at) => {
    if (at % 2 === 0) return piece;
    return piece[0] === "_"
      ? element("sub", {}, piece.slice(1))
      : element("sup", {}, piece.slice(2, -1));
  });
}

/** A parameter, as the command takes it. */
function plain(value) {
  return value === Infinity ? "inf" : String(value);
}

function setting(name, value) {
  return spelled(`${name} = ${plain(value)}`);
}

/** Only the digits that the routine holds. */
function allDigits(constant, value) {
  if (constant.whole || value === Infinity) return spelled(plain(value));
  const isAbsolute = Math.abs(value) < constant.absoluteBelow;
  return isAbsolute ? value.toFixed(DIGITS) : value.toPrecision(DIGITS);
}

/** A value moved by all of its error, up if side is 1 and down if it is -1. A 0 is exact. */
function pastError(constant, value, side) {
  if (value === 0 || value === Infinity) return value;
  return value + side * PACKAGE.accuracy * Math.max(constant.absoluteBelow, Math.abs(value));
}

/** As a book prints it, but never with more digits than are sure. */
function rounded(constant, value, decimals, round = Math.round) {
  if (constant.whole || value === Infinity) return allDigits(constant, value);
  const size = Math.abs(value);
  if (size * 10 ** decimals >= 10 ** (DIGITS - 1)) return toDigits(value, 6, round);
  // Decimals would round away a small value whose digits are all sure.
  if (constant.absoluteBelow === 0 && size < 0.01) return toDigits(value, decimals || 1, round);
  return (round(value * 10 ** decimals) / 10 ** decimals).toFixed(decimals);
}

function toDigits(value, digits, round) {
  const unit = 10 ** (Math.floor(Math.log10(Math.abs(value))) - digits + 1);
  return (round(value / unit) * unit).toPrecision(digits);
}

/** Rounded to the side that keeps the guarantee. */
function safelyRounded(constant, value, decimals, side) {
  const round = side > 0 ? Math.ceil : Math.floor;
  return rounded(constant, pastError(constant, value, side), decimals, round);
}

function tableOf(caption, headings, rows) {
  const row = ([label, ...cells]) =>
    element("tr", {}, element("th", { scope: "row" }, label), ...cells);
  const head = headings.map((text) => element("th", { scope: "col" }, ...[text].flat()));
  return element(
    "table",
    {},
    element("caption", {}, ...[caption].flat()),
    element("thead", {}, element("tr", {}, ...head)),
    element("tbody", {}, ...rows.map(row)),
  );
}
