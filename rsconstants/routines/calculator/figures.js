// The table around a value, and the plot through it.

/** The parameters that a table can run over, in the user's spelling: down first, then across. */
function axesOf(constant, given) {
  const spelling = (...names) => names.find((name) => name in given);
  const systems = spelling("k", "dim");
  if (constant.hasBounds) return ["r", systems];
  return constant.freedom
    ? [spelling("n0") ?? "df", systems]
    : [systems, spelling("pstar", "alpha")];
}

/** The values that books print for a parameter. */
function bookValues(name) {
  if (name === "dim") return bookValues("k").map((k) => k - 1);
  if (name === "alpha") return bookValues("pstar").map((pstar) => Number((1 - pstar).toFixed(9)));
  if (name === "r") return [10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 1e4, 1e5, 1e6];
  const values = PACKAGE.books[name].split(" ").map((text) => numberIn(text, name));
  return name === "k" ? [...values, 1e4, 1e5, 1e6, 1e7] : values;
}

function around(name, value, count) {
  const values = [...new Set([...bookValues(name), value])].sort((a, b) => a - b);
  const start = Math.min(values.indexOf(value) - (count >> 1), values.length - count);
  return values.slice(Math.max(0, start)).slice(0, count);
}

/** What the table and the plot show: the constant, or one of its bounds. */
const shownName = (constant, bound) => (constant.hasBounds ? bound : spelled(constant.symbol));

async function drawTable(constant, given, bound, decimals) {
  const full = inFull(constant, given);
  const [down, across] = axesOf(constant, given);
  const columns = around(across, full[across], 5);
  const filling = [];
  const rows = around(down, full[down], 7).map((label) => [
    spelled(plain(label)),
    ...columns.map((column) => {
      const current = label === full[down] && column === full[across];
      const cell = element("td", current ? { "aria-current": "true" } : {});
      const call = callFor(constant, { ...given, [down]: label, [across]: column }, bound);
      filling.push(request(call).then(({ value }) => [cell, value]));
      return cell;
    }),
  ]);
  const fixed = Object.keys(given).filter((name) => name !== down && name !== across);
  const caption = [shownName(constant, bound), ...fixed.map((name) => setting(name, given[name]))];
  const precision = constant.whole ? "Each is exact." : "Rounded to the nearest.";
  const headings = [
    down,
    ...columns.map((column, at) => (at ? plain(column) : setting(across, column))),
  ];
  const dashes = "A dash is outside this page's range.";
  byId("table").replaceChildren(
    tableOf(`${caption.join(", ")}. ${precision} ${dashes}`, headings, rows),
  );
  for (const [cell, value] of await Promise.all(filling)) {
    cell.textContent = value === undefined ? "–" : rounded(constant, value, decimals);
  }
}

/** A scale from these values to these pixels, and round values to mark on it. */
function scaleOf(values, from, to, logarithmic) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const place = logarithmic ? Math.log10 : (value) => value;
  const span = place(high) - place(low) || 1;
  const at = (value) => from + ((to - from) * (place(value) - place(low))) / span;
  const ticks = [];
  if (logarithmic) {
    for (let power = Math.floor(place(low)); power <= place(high); power += Math.ceil(span / 4)) {
      ticks.push(...(span < 2.5 ? [1, 2, 5] : [1]).map((first) => Number(`${first}e${power}`)));
    }
  } else {
    const unit = 10 ** Math.floor(Math.log10(span / 5));
    const step = unit * [1, 2, 5, 10].find((times) => span / (unit * times) <= 5);
    for (let n = 0; n <= 5; n++)
      ticks.push(Number(((Math.ceil(low / step) + n) * step).toPrecision(12)));
  }
  return { at, ticks: ticks.filter((tick) => tick >= low && tick <= high) };
}

async function drawPlot(constant, given, bound, name) {
  const here = inFull(constant, given)[name];
  const finite = Math.min(here, 1e7);
  const low = Math.min(finite, { k: 2, dim: 1 }[name] ?? 5);
  const usualHigh = name === "r" ? 10 * finite : 100;
  const high = here === Infinity ? 1000 : Math.max(usualHigh, finite);
  const steps = Array.from({ length: 21 }, (_, n) => Math.round(low * (high / low) ** (n / 20)));
  const places = [...new Set([...steps, ...(here <= high ? [here] : [])])].sort((a, b) => a - b);
  const found = await Promise.all(
    places.map((x) => request(callFor(constant, { ...given, [name]: x }, bound))),
  );
  const points = places.map((x, n) => [x, found[n].value]).filter(([, y]) => Number.isFinite(y));
  if (points.length < 2) return;

  const values = points.map(([, y]) => y);
  const width = byId("plot").clientWidth;
  const steep = Math.min(...values) > 0 && Math.max(...values) > 30 * Math.min(...values);
  const x = scaleOf(
    points.map(([place]) => place),
    56,
    width - 20,
    true,
  );
  const y = scaleOf(values, 166, 12, steep);
  const isLong = (size) => size >= 1e5 || (size > 0 && size < 1e-3);
  const mark = (tick) => (isLong(Math.abs(tick)) ? tick.toExponential() : String(tick));
  const label = (text, left, top, anchor) =>
    element("text", { x: left, y: top, "text-anchor": anchor }, text);
  const ends = [points[0], points.at(-1)].map(
    ([at, value]) => `${value.toPrecision(4)} at ${name} = ${at}`,
  );
  const title = `${shownName(constant, bound)} against ${name}`;
  byId("plot").replaceChildren(
    element(
      "svg",
      { role: "img", "aria-label": `${title}: from ${ends.join(" to ")}` },
      ...y.ticks.flatMap((tick) => [
        element("line", { x1: 56, x2: width - 20, y1: y.at(tick), y2: y.at(tick) }),
        label(mark(tick), 48, y.at(tick) + 4, "end"),
      ]),
      ...x.ticks.map((tick) => label(mark(tick), x.at(tick), 186, "middle")),
      label(`${title}, on ${steep ? "log scales" : "a log scale"}`, width / 2 + 18, 204, "middle"),
      element("polyline", {
        points: points.map(([at, value]) => `${x.at(at)},${y.at(value)}`).join(" "),
      }),
      ...points
        .filter(([at]) => at === here)
        .map(([at, value]) => element("circle", { cx: x.at(at), cy: y.at(value), r: 6 })),
    ),
  );
}
