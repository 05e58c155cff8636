// Charts, drawn by BokehJS. Titles, legends and tips are our own elements, so Bokeh never reads users' text as markup.
// A series is {kind, label, colour, points}. A point is {x, y}, with y0 in a band, a bar or a whisker, and may name a
// well. With `months`, x is a month and the axis shows dates.
const MS_PER_MONTH = DAYS_PER_MONTH * 24 * 3600 * 1000;
const field = (name) => ({ field: name });
const XY = { x: field("x"), y: field("y") };
const OF_WELLS = "wells";
Bokeh.logger.set_level("warn");
const LOG_TICKS = [0.01, 0.1, 1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((decade) => [decade, 2 * decade, 5 * decade]);

const GLYPHS = {
  line: (plot, { colour, dashed, width = 2 }, source) =>
    plot.line({ ...XY, source, line_color: colour, line_width: width, line_dash: dashed ? "dashed" : "solid" }),
  lines: (plot, { colour, alpha = 1, dashed }, source) => plot.multi_line({
    xs: field("x"), ys: field("y"), source, line_color: colour, line_alpha: alpha, line_width: 1.3, line_dash: dashed ? "dashed" : "solid",
  }),
  dots: (plot, { colour, size = 5 }, source) => plot.scatter({ ...XY, source, size, color: colour, nonselection_alpha: 1 }),
  crosses: (plot, { colour }, source) => plot.scatter({ ...XY, source, marker: "x", size: 8, line_width: 1.8, color: colour }),
  band: (plot, { colour }, source) => plot.varea({ x: field("x"), y1: field("y0"), y2: field("y"), source, fill_color: colour }),
  bars: (plot, { colour, size = 1 }, source, unit) =>
    plot.vbar({ x: field("x"), bottom: field("y0"), top: field("y"), width: 0.8 * size * unit, source, fill_color: colour, line_color: null }),
  whiskers: (plot, { colour }, source) =>
    plot.segment({ x0: field("x"), x1: field("x"), y0: field("y0"), y1: field("y"), source, line_color: colour, line_width: 2 }),
};

class OwnTicks extends Bokeh.BasicTickFormatter {
  doFormat(ticks) { return ticks.map(this.write); }
}

function styleAxis(axis, label, write) {
  axis.axis_label = label ?? null;
  axis.axis_label_text_font_style = "normal";
  axis.axis_line_color = axis.major_tick_line_color = axis.minor_tick_line_color = SILVER;
  if (write) axis.formatter = Object.assign(new OwnTicks(), { write });
}

function addSeries(plot, series, { months, log, tip }) {
  const unit = months ? MS_PER_MONTH : 1, { points } = series;
  const each = (value, change) => (Array.isArray(value) ? value.map(change) : change(value));
  const height = (y) => (y == null || (log && y <= 0) ? NaN : y);
  const data = {
    x: points.map((point) => each(point.x, (x) => (months ? (x + 0.5) * unit : x))),
    y: points.map((point) => each(point.y, height)),
    y0: points.map((point) => height(point.y0 ?? 0)),
  };
  const source = new Bokeh.ColumnDataSource({ data }), renderer = GLYPHS[series.kind](plot, series, source, unit);
  if (!["dots", "crosses", "bars", "lines"].includes(series.kind)) return;
  const tooltips = (_, { index }) => el("div", {}, tip(points[index], series));
  plot.add_tools(new Bokeh.HoverTool({ renderers: [renderer], tooltips, visible: false, limit: 6 }));
  if (points[0].well == null) return;
  renderer.name = OF_WELLS;
  source.selected.properties.indices.change.connect(() => {
    const [index] = source.selected.indices;
    if (index == null) return;
    source.selected.indices = [];
    openWell(points[index].well);
  });
}

function legend(series) {
  const entries = series.filter((one) => one.label).map(({ kind, colour, label }) =>
    el("span", {}, el("i", { class: kind.replace(/^(lines|whiskers)$/, "line"), style: `--colour:${colour}` }), label));
  return el("div", { class: "legend" }, entries);
}

// Append a chart to `holder`, which is already in the page, unless no series has a point.
async function chart(holder, title, allSeries, options = {}) {
  const series = allSeries.filter((one) => one.points.length);
  if (!series.length) return;
  const { months = true, log = false, height = 240, showY = compact, showX, tipY = showY, ranges = {} } = options;
  const where = (point) => (months ? FORMS.month(Math.round(point.x)) : (showX ?? compact)(point.x));
  const tip = options.tip ?? ((point) => `${where(point)}: ${tipY(point.y - (point.y0 ?? 0))}`);
  const plot = Bokeh.Plotting.figure({
    height, sizing_mode: "stretch_width", tools: "box_zoom,pan,reset,save", outline_line_color: null,
    x_axis_type: months ? "datetime" : "linear", y_axis_type: log ? "log" : "linear", ...ranges,
  });
  plot.toolbar.logo = null;
  plot.toolbar.autohide = true;
  styleAxis(plot.below[0], options.labelX, months ? null : showX ?? compact);
  styleAxis(plot.left[0], options.labelY, showY);
  if (options.wholeX) Object.assign(plot.below[0].ticker, { min_interval: 1, num_minor_ticks: 0 });
  if (log) plot.left[0].ticker = new Bokeh.FixedTicker({ ticks: LOG_TICKS });
  for (const grid of plot.center) grid.ticker = (grid.dimension ? plot.left : plot.below)[0].ticker;
  if (options.fromZero && !log) plot.y_range.start = 0;
  for (const one of series) addSeries(plot, one, { months, log, tip });
  // Only one tap tool can be active, so it serves every series of wells.
  const ofWells = plot.renderers.filter((renderer) => renderer.name === OF_WELLS);
  if (ofWells.length) plot.add_tools(new Bokeh.TapTool({ renderers: ofWells, visible: false }));
  const drawing = el("div", { role: "img", "aria-label": title });
  const figure = el("figure", {}, el("h3", {}, title), legend(series), drawing);
  holder.append(Object.assign(figure, { plot }));
  figure.view = await Bokeh.Plotting.show(plot, drawing);
}

function clearCharts(holder) {
  for (const { view, plot } of holder.querySelectorAll("figure")) {
    view?.remove();
    plot.document?.clear();
  }
  holder.replaceChildren();
}

// A chart that a checkbox redraws on a log or a linear scale. `draw` takes the holder, and whether the scale is log.
function withScaleSwitch(parent, draw, ...controls) {
  const holder = el("div"), log = el("input", { type: "checkbox", checked: "" });
  const redraw = () => { clearCharts(holder); return draw(holder, log.checked); };
  const bar = el("div", { class: "controls" }, controls, el("label", {}, log, " Log scale"));
  bar.onchange = redraw;
  parent.append(el("div", {}, holder, bar));
  return redraw();
}

// Series of bars or bands, each standing on those before it. Amounts below 0 stack downwards.
function stacked(series) {
  const tops = new Map();
  return series.map((one) => ({ ...one, points: one.points.map(({ x, y }) => {
    const key = `${x} ${y < 0}`, y0 = tops.get(key) ?? 0;
    tops.set(key, y0 + y);
    return { x, y0, y: y0 + y };
  }) }));
}

// A log axis that shows at most three decades below the highest value, so that a month of almost nothing hides no curve.
function logRange(values) {
  const positive = values.filter((value) => value > 0);
  if (!positive.length) return {};
  const high = positive.reduce((a, b) => Math.max(a, b)), low = positive.reduce((a, b) => Math.min(a, b));
  return { y_range: [Math.max(low, high / 1000) / 1.3, high * 1.3] };
}
