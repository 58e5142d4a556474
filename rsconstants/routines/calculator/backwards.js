// From a value in a book to the P* that it achieves.

const logOddsOf = (pstar) => Math.log(pstar / (1 - pstar));
const pstarAt = (logOdds) => 1 / (1 + Math.exp(-logOdds));
/** In the log odds of P*. It is a hundredth of the last digit that the page shows. */
const CLOSE_ENOUGH = 1e-8;

/** `pstar`, with `beyond` as ">" or "≤" if the true P* is past that end of the page's range. */
function achievedBy(constant, given) {
  return constant.whole ? achievedBySize(constant, given) : achievedByValue(constant, given);
}

/** Each sample size has a routine for its chance of failure, which takes n in the place of P*. */
async function achievedBySize(constant, given) {
  if (!(Number.isSafeInteger(given.value) && given.value >= 1)) {
    throw new Problem("value", "A sample size must be a whole number, 1 or more.");
  }
  const [, ...numbers] = callFor(constant, { ...given, pstar: given.value });
  const { value, message } = await request([routineFor(constant, given).failure, ...numbers]);
  if (message) throw problemFrom(message, constant, given);
  if (1 - value > PACKAGE.mostPstar) return { pstar: PACKAGE.mostPstar, beyond: ">" };
  if (1 - value < PACKAGE.leastPstar) return { pstar: PACKAGE.leastPstar, beyond: "≤" };
  return { pstar: 1 - value };
}

/** The constant at these log odds of P*, and its gap from the book's value, which rises with P*. */
async function trial(constant, given, logOdds) {
  const { value, message } = await request(callFor(constant, { ...given, pstar: pstarAt(logOdds) }));
  // Each constant has its own least P*, and refuses any below it.
  if (message?.startsWith("pstar")) return { logOdds, gap: -Infinity };
  if (message) throw problemFrom(message, constant, given);
  const { safeSide } = routineFor(constant, given);
  return { logOdds, value, gap: safeSide * Math.log(value / given.value) };
}

/** Search for the P* whose constant is the book's value, by the Illinois method. */
async function achievedByValue(constant, given) {
  let high = await trial(constant, given, logOddsOf(PACKAGE.mostPstar));
  const usual = await trial(constant, given, logOddsOf(0.95));
  if (usual.value === high.value) {
    const same = `${spelled(constant.symbol)} is ${high.value} for every P*`;
    throw new Problem("value", `At these parameters ${same}, so a value has no P* of its own.`);
  }
  if (high.gap < 0) return { pstar: PACKAGE.mostPstar, beyond: ">" };
  let low = { logOdds: logOddsOf(PACKAGE.leastPstar), gap: -Infinity };
  let before = usual;
  let last = usual;
  while (last.gap !== 0) {
    if (last.gap < 0) low = last;
    else high = last;
    if (high.logOdds - low.logOdds < CLOSE_ENOUGH) break;
    // An end that stays twice running counts for half, so that both ends close in.
    if (last !== before && last.gap * before.gap > 0) (last.gap < 0 ? high : low).gap /= 2;
    const secant = low.gap / (low.gap - high.gap);
    const share = secant > 0 && secant < 1 ? secant : 0.5;
    before = last;
    last = await trial(constant, given, low.logOdds + share * (high.logOdds - low.logOdds));
  }
  const isFound = last.gap === 0 || low.gap > -Infinity;
  return isFound ? { pstar: pstarAt(last.logOdds) } : { pstar: pstarAt(high.logOdds), beyond: "≤" };
}
