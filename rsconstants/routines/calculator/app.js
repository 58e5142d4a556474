// From a change in the fields, or in the link, to the page that it gives.

const FIRST = Object.keys(PACKAGE.constants)[0];
let linkProblem = null;
/** Counts the updates, so that one that has been overtaken can stop. */
let turn = 0;

function showProblems(problems) {
  for (const place of document.querySelectorAll("[id$=-problem]")) {
    const field = place.id.replace("-problem", "");
    const found = problems.find((problem) => problem.field === field)?.message ?? "";
    const message = field === "constant" ? found : found.replaceAll("pstar", "P*");
    // A message that has not changed must not be read out again.
    if (place.textContent !== message) place.textContent = message;
    byId(inputId(field)).setAttribute("aria-invalid", Boolean(message));
  }
}

/** The value of each bound, or the one value. A refusal is thrown as a Problem. */
async function valuesOf(constant, given, atOnce) {
  const bounds = constant.hasBounds ? constant.routines.map((one) => one.variant) : [""];
  const calls = bounds.map((bound) => callFor(constant, given, bound));
  const found = await Promise.all(calls.map((call) => (atOnce ? outcomeOf(call) : request(call))));
  const refused = found.find(({ message }) => message);
  if (refused) throw problemFrom(refused.message, constant, given);
  return found.map(({ value }) => value);
}

/** Clear every number, and show those that follow from the fields as they are now. */
async function update(atOnce = false) {
  const constant = chosen();
  const mine = ++turn;
  dropRequests();
  byId("results").setAttribute("aria-busy", "true");
  clearAnswer();
  const { given, problems } = readFields(constant, texts);
  if (linkProblem) problems.push(linkProblem);
  const backwards = "value" in texts;
  let answer;
  if (!problems.length) {
    const work = backwards ? achievedBy(constant, given) : valuesOf(constant, given, atOnce);
    answer = await work.catch((error) => note(problems, error));
    if (mine !== turn) return;
  }
  byId("elsewhere").hidden = byId("conventions").hidden = !answer;
  byId("around").hidden = !answer || backwards;
  if (!answer) showNoValue();
  else if (backwards) showAchieved(constant, given, answer);
  else showValues(constant, given, answer, problems);
  showProblems(problems);
  if (answer && !backwards) {
    const bound = byId("bound").value;
    await Promise.all([
      drawTable(constant, given, bound, Number(texts.decimals)),
      drawPlot(constant, given, bound, byId("against").value),
    ]);
  }
  if (mine === turn) byId("results").setAttribute("aria-busy", "false");
}

/** After the user has changed something. */
function changed() {
  if (byId("constant").value) linkProblem = null;
  update();
  if (linkProblem) return;
  const isUsual = ([name, text]) =>
    text === VIEW[name] ||
    (text === "" && (isOptional(chosen(), name) || (chosen().sizes && name in PLAN)));
  try {
    history.replaceState(
      null,
      "",
      linkTo(Object.fromEntries(Object.entries(texts).filter((one) => !isUsual(one)))),
    );
  } catch {
    // Some browsers limit how often the address may change. The next change will catch up.
  }
}

function followLink() {
  const { texts: linked, repeated } = readLink(location.hash || location.search);
  const asked = linked.constant ?? FIRST;
  const [name] =
    Object.entries(PACKAGE.constants).find(
      ([key, one]) => asked === key || asked === one.function,
    ) ?? [];
  if (linked.variances) linked.k ??= String(wordsOf(linked.variances).length);
  // A link that gives some parameters must give all: the example's would pass for its own.
  const { example, fields } = PACKAGE.constants[name ?? FIRST];
  choose(name ?? FIRST, linked, fields.flat().some((key) => key in linked) ? {} : example);
  if (!name) showChoice("");
  const message = name ? doubtAbout(name, linked, repeated) : unknownConstant(asked);
  linkProblem = message ? new Problem("constant", message) : null;
  update(true);
}

function unknownConstant(asked) {
  return `The link's constant, “${asked.slice(0, 30)}”, is not known. Choose a constant.`;
}

/** What is wrong with the names in a link, if anything. */
function doubtAbout(name, linked, repeated) {
  const advice = "Change any field to go on.";
  const unknown = Object.keys(linked).find((key) => !Object.hasOwn(texts, key));
  if (PACKAGE.constants[name].lacks.includes(unknown)) {
    return `${unknown} needs the package: run rsconstants ${name} --help. ${advice}`;
  }
  if (unknown !== undefined) {
    return `The link gives “${unknown.slice(0, 30)}”, which ${name} does not take. ${advice}`;
  }
  return repeated.length > 0 ? `The link gives ${repeated[0]} twice. ${advice}` : "";
}

function start() {
  fillMenus();
  byId("decimals").append(...[..."0123456"].map((digit) => new Option(digit)));
  byId("limits").textContent =
    `The error is at most ${PACKAGE.accuracy}: relative, or absolute below 1. ` +
    "The package has more digits, wider ranges and more options.";
  byId("backwards").onchange = () => {
    turnAround();
    changed();
  };
  for (const name of Object.keys(VIEW)) {
    byId(name).onchange = () => {
      texts[name] = byId(name).value;
      changed();
    };
  }
  byId("form").onsubmit = (event) => event.preventDefault();
  let width = innerWidth;
  addEventListener("resize", () => {
    if (width !== innerWidth) update();
    width = innerWidth;
  });
  addEventListener("hashchange", followLink);
  followLink();
}

start();
