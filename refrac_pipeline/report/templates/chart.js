// Charts in SVG. A series is {kind, label, colour, points}; a point is [x, y], or [x, low, high] in a band or a bar.
const BLUE = "#1f62a8", ORANGE = "#d9670f", GREY = "#5b6875", PALE = "#c5dbf1", RED = "#b3261e", GREEN = "#2e7d5b";
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const along = (first, values, step = 1) => values.map((value, i) => [first + i * step, value]);

function multiples(low, high, step) {
  const values = [];
  for (let n = Math.ceil(low / step - 1e-9); n * step <= high + step * 1e-9; n++) values.push(n * step || 0);
  return values;
}
function roundTicks(low, high) {
  const rough = (high - low) / 5, unit = 10 ** Math.floor(Math.log10(rough));
  return multiples(low, high, unit * [1, 2, 5, 10].find((size) => size * unit >= rough));
}
function logTicks(low, high) {
  const ticks = multiples(Math.floor(low), high, 1).flatMap((power) => [1, 2, 5].map((size) => size * 10 ** power));
  return ticks.filter((tick) => Math.log10(tick) >= low && Math.log10(tick) <= high);
}
function monthTicks(low, high) {
  const step = [1, 2, 3, 6, 12, 24, 60, 120].find((size) => (high - low) / size <= 9) ?? 240;
  return multiples(low, high, step).map((month) => [month, step < 12 ? monthText(month) : String(yearOf(month))]);
}

function marks({ kind, colour, points, size = 1 }, x, y) {
  const path = (list) => list.map(([a, b]) => `${x(a).toFixed(1)},${y(b).toFixed(1)}`).join(" ");
  if (kind === "dots") return points.map(([a, b]) => svg("circle", { cx: x(a), cy: y(b), r: 2, fill: colour }));
  if (kind === "line") return svg("polyline", { points: path(points), fill: "none", stroke: colour, "stroke-width": 1.8 });
  if (kind === "band") {
    return svg("polygon", { points: path([...points, ...points.map(([a, , b]) => [a, b]).reverse()]), fill: colour });
  }
  const width = 0.8 * (x(size) - x(0));
  return points.map(([a, from, to]) => svg("rect",
    { x: x(a) - width / 2, width, y: Math.min(y(from), y(to)), height: Math.abs(y(from) - y(to)), fill: colour }));
}

function chart(title, allSeries, { show = amount, showX = null, log = false, width = 560, height = 220 } = {}) {
  const series = allSeries
    .map((one) => ({ ...one, points: log ? one.points.filter((point) => point[1] > 0) : one.points }))
    .filter((one) => one.points.length);
  if (!series.length) return null;
  const xs = series.flatMap(({ kind, points, size = 1 }) =>
    points.flatMap(([a]) => (kind === "bars" ? [a - size / 2, a + size / 2] : [a])));
  const warp = log ? Math.log10 : (value) => value;
  const ys = series.flatMap(({ points }) => points.flatMap((point) => point.slice(1))).map(warp);
  const left = Math.min(...xs), right = Math.max(...xs, left + 1), most = Math.max(...ys, log ? -Infinity : 0);
  const bottom = log ? Math.max(Math.min(...ys), most - 3) - 0.05 : Math.min(0, ...ys);
  const top = most + (0.06 * (most - bottom) || 1);
  const x = (value) => 52 + ((value - left) / (right - left)) * (width - 76);
  const y = (value) => height - 22 - ((Math.max(warp(value), bottom) - bottom) / (top - bottom)) * (height - 30);
  const grid = (log ? logTicks : roundTicks)(bottom, top).flatMap((tick) => [
    svg("line", { x1: x(left), x2: x(right), y1: y(tick), y2: y(tick), stroke: tick ? "#e6ebef" : GREY }),
    svg("text", { x: x(left) - 6, y: y(tick) + 4, "text-anchor": "end" }, show(tick)),
  ]);
  const labels = (showX ? roundTicks(left, right).map((tick) => [tick, showX(tick)]) : monthTicks(left, right))
    .map(([tick, text]) => svg("text", { x: x(tick), y: height - 6, "text-anchor": "middle" }, text));
  const legend = series.filter((one) => one.label)
    .map((one) => el("span", {}, el("i", { style: `background:${one.colour}` }), one.label));
  const drawing = svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": title },
    grid, labels, series.flatMap((one) => marks(one, x, y)));
  return el("figure", {}, el("h3", {}, title), el("div", { class: "legend" }, legend), drawing);
}
