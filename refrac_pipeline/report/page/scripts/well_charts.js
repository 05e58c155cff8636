// The charts of one well. `rows(name)` gives the well's rows of a packed table.
const CASE_COLOURS = [ORANGE, GREEN, BLUE, RED, PURPLE];
const daysIn = (month) => new Date(Date.UTC(1970, month + 1, 0)).getUTCDate();
const fromStart = (volumes) => volumes.map((y, i) => ({ x: plan.start + i, y }));
const dailyRate = ({ month, volume, days }) => volume / (days > 0 ? Math.min(days, daysIn(month)) : daysIn(month));

// The forecast lines in monthly volumes, which both the rate chart and the cumulative chart draw.
function outlooks(well, rows, cases) {
  const forecast = rows(`${well.product}_forecast`), isOwn = well.curve_words === "your own forecast";
  const jobs = grouped(rows("job_curves"), (row) => row.case).map(([number, own], i) => ({
    label: forecast.length ? `With a refrac in ${FORMS.month(well.best_month)}` : `New well, ${cases[number]} case`,
    colour: CASE_COLOURS[i % CASE_COLOURS.length], volumes: own.map((row) => row.volume),
  }));
  const lines = [
    ...jobs,
    { label: "Our forecast", colour: PURPLE, dashed: true, volumes: rows(`${well.product}_ours`).map((row) => row.volume) },
    { label: isOwn ? "Your forecast" : "Forecast", colour: BLUE, volumes: forecast.map((row) => row.mean) },
  ];
  return { lines, low: forecast.map((row) => row.low), high: forecast.map((row) => row.high) };
}

function forecastSeries({ lines, low, high }, convert) {
  const lows = convert(low);
  return [
    { kind: "band", label: "P90 to P10", colour: PALE, points: fromStart(convert(high)).map((point, i) => ({ ...point, y0: lows[i] })) },
    ...lines.map((line) => ({ kind: "line", ...line, points: fromStart(convert(line.volumes)) })),
  ];
}

function rateChart(holder, log, well, rows, outlook) {
  const leftOut = new Set(rows("left_out").map((row) => row.month)), history = rows("history").filter((row) => row.volume != null);
  const rates = (isLeftOut) => history.filter((row) => leftOut.has(row.month) === isLeftOut).map((row) => ({ x: row.month, y: dailyRate(row) }));
  const fitStart = well.curve_words === "your own forecast" ? well.arps_month ?? -Infinity : -Infinity;
  const fit = rows("fit").filter((row) => row.month >= fitStart).map((row) => ({ x: row.month, y: row.volume / DAYS_PER_MONTH }));
  const series = [
    ...forecastSeries(outlook, (volumes) => volumes.map((volume) => volume / DAYS_PER_MONTH)),
    { kind: "line", label: "Fit, with no downtime", colour: GREEN, width: 1.5, points: fit },
    { kind: "dots", label: history.some((row) => row.days > 0) ? "Actual, per producing day" : "Actual", colour: GREY, size: 4, points: rates(false) },
    { kind: "crosses", label: "Left out of the fit", colour: RED, points: rates(true) },
  ];
  if (log) series[0].points = series[0].points.filter((point) => point.y0 > 0);
  const heights = series.flatMap((one) => one.points.flatMap((point) => [point.y, point.y0 ?? 0])), ranges = log ? logRange(heights) : {};
  const [bottom, top] = ranges.y_range ?? [0, Math.max(0, ...heights)];
  const refracs = { kind: "whiskers", label: "Past refrac", colour: "#f0c49c", points: rows("refracs").map((row) => ({ x: row.month, y0: bottom, y: top })) };
  const { title, rate } = PRODUCTS[well.product];
  return chart(holder, `${title} rate, ${rate}`, [refracs, ...series], { log, ranges, fromZero: true, height: 320, tipY: FORMS[`${well.product}_rate`] });
}

function runningTotal(volumes, total) {
  return volumes.map((volume) => (total += volume ?? 0));
}

// The line of actual volumes starts from the estimate of what the well made before or after its record.
function cumulativeChart(holder, well, rows, outlook) {
  const history = rows("history"), volumes = history.map((row) => row.volume), unit = `${well.product}_${PRODUCTS[well.product].unit}`;
  const produced = well[`cumulative_${unit}`] ?? 0, recorded = well[`recorded_${unit}`] ?? 0, last = history.at(-1)?.month ?? Infinity;
  const since = rows("fit").filter((row) => row.month > last).reduce((total, row) => total + row.volume, 0);
  const actual = runningTotal(volumes, Math.max(produced - recorded - since, 0)).map((y, i) => ({ x: history[i].month, y }));
  return chart(holder, `Cumulative ${well.product}, before any economic limit`, [
    ...forecastSeries(outlook, (each) => runningTotal(each, produced)),
    { kind: "line", label: "Actual", colour: GREY, points: actual },
  ], { showY: FORMS[well.product], fromZero: true });
}

function gainChart(holder, gains) {
  const bars = (label, colour, keep) =>
    ({ kind: "bars", label, colour, points: gains.filter(keep).map((row) => ({ x: row.month, y: row.gain_usd })) });
  return chart(holder, "Gain over waiting, by month of the job",
    [bars("Acting is better", GREEN, (row) => row.gain_usd > 0), bars("Waiting is better", RED, (row) => row.gain_usd <= 0)], { showY: usd });
}

function timingChart(holder, timing) {
  const series = grouped(timing, (row) => row.number).map(([number, own], i) => ({
    kind: "bars", label: `Refrac ${number}`, colour: CASE_COLOURS[i % CASE_COLOURS.length],
    points: own.map((row) => ({ x: row.year, y: row.percent / 100 })),
  }));
  const bars = stacked(series), tallest = Math.max(1, ...bars.flatMap((one) => one.points.map((point) => point.y)));
  const years = [yearOf(plan.start) - 0.6, yearOf(plan.last_month) + 0.6];
  return chart(holder, "When it would be refractured: share of price scenarios", bars,
    { months: false, showX: String, showY: percent, wholeX: true, ranges: { x_range: years, y_range: [0, tallest] } });
}
