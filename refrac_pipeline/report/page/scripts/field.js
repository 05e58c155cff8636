// The map, and the charts of the field plan, its budget and its prices.
const NAMED_IN_A_MONTH = 6;
const CATEGORY_COLOURS = { "Producing wells": SILVER, Refracs: ORANGE, "New wells": BLUE };

function drawMap() {
  const wells = rowsOf("map"), order = Object.keys(DECISION_COLOURS);
  const series = grouped(wells, (row) => row.outcome).sort(([a], [b]) => order.indexOf(a) - order.indexOf(b)).map(([outcome, own]) => ({
    kind: "dots", label: `${outcome} (${fixed(own.length, 0)})`, colour: DECISION_COLOURS[outcome],
    size: (wells.length > 2000 ? 3 : 7) + (["No job", "Skipped"].includes(outcome) ? 0 : 3),
    points: own.map((row) => ({ x: row.longitude, y: row.latitude, well: row.well_id, outcome })),
  }));
  const latitude = wells.reduce((total, row) => total + row.latitude, 0) / wells.length;
  const degrees = (positive, negative) => (value) => `${Number(Math.abs(value).toFixed(4))}°${value < 0 ? negative : positive}`;
  return chart(byId("map"), "Where the wells are, by their place in the plan", series, {
    months: false, height: 480, showX: degrees("E", "W"), showY: degrees("N", "S"), tip: (point) => `${nameOf(point.well)}: ${point.outcome}`,
    ranges: { match_aspect: true, aspect_scale: 1 / Math.cos((latitude * Math.PI) / 180) },
  });
}

function drawCalendar() {
  const byMonth = new Map(grouped(rowsOf("calendar"), (job) => job.plan_month));
  if (!byMonth.size) return;
  const cell = (month) => {
    const due = byMonth.get(month) ?? [], more = due.length - NAMED_IN_A_MONTH;
    return el("td", {}, due.slice(0, NAMED_IN_A_MONTH).map((job) => wellButton(job.well_id, `${job.job} ${job.stage}`)), more > 0 ? `and ${more} more` : null);
  };
  const years = Array.from({ length: yearOf(plan.start + plan.span - 1) - yearOf(plan.start) + 1 }, (_, i) => yearOf(plan.start) + i)
    .map((year) => el("tr", {}, el("th", {}, String(year)), MONTHS.map((_, i) => cell(12 * (year - 1970) + i))));
  put("calendar", el("table", {}, el("tr", {}, el("th"), MONTHS.map((name) => el("th", {}, name))), years),
    el("p", { class: "aside" }, "Blue is a new well and orange a refrac. The pilot is underlined. Jobs in italics wait on the pilot or on a later plan."));
}

function limitChart(holder, name, periods) {
  const size = Math.min(...periods.map((row) => row.period_months));
  const bars = (label, colour, ends) =>
    ({ kind: "bars", size, label, colour, points: periods.map((row) => ({ x: row.month + (row.period_months - 1) / 2, ...ends(row) })) });
  const edges = (row) => [row.month - 0.5, row.month + row.period_months - 0.5].map((x) => ({ x, y: row.available }));
  return chart(holder, name, [
    ...(periods.some((row) => row.existing) ? [bars("Producing wells", SILVER, (row) => ({ y: row.existing }))] : []),
    bars("Used by the jobs", BLUE, (row) => ({ y0: row.existing, y: row.existing + row.used })),
    { kind: "line", label: "Limit", colour: RED, points: periods.flatMap(edges) },
  ], { showY: periods[0].limit.includes("usd") ? usd : compact, height: 190 });
}

function drawLimits() {
  const holder = byId("limit-charts"), budgets = rowsOf("budget_curve"), sizes = rowsOf("pilot");
  const points = (rows, x, y) => rows.map((row) => ({ x: row[x], y: row[y] }));
  return Promise.all([
    sizes.length > 1 && chart(holder, "NPV of the refracs against the size of the pilot", [
      { kind: "line", label: "Expected", colour: BLUE, points: points(sizes, "jobs", "enpv_usd") },
      { kind: "line", label: "Mean of the worst tenth", colour: ORANGE, points: points(sizes, "jobs", "cvar_usd") },
      { kind: "dots", label: "This plan", colour: RED, size: 9, points: points(sizes.filter((row) => row.chosen), "jobs", "enpv_usd") },
    ], { months: false, showY: usd, wholeX: true, labelX: "Wells in the pilot", height: 190 }),
    ...grouped(rowsOf("limits"), (row) => row.name).map(([name, periods]) => limitChart(holder, name, periods)),
    chart(holder, "Gain over waiting, with a smaller or larger budget", [
      { kind: "line", label: "Best plan", colour: BLUE, points: points(budgets, "budget_usd", "gain_usd") },
      { kind: "dots", label: "This plan", colour: RED, size: 9, points: points(budgets.filter((row) => row.budget_share === 1), "budget_usd", "gain_usd") },
    ], { months: false, showY: usd, showX: usd, labelX: "Total budget over all the plan's years", height: 190 }),
  ]);
}

function drawBudget() {
  const categories = grouped(rowsOf("budget"), (row) => row.category), holder = byId("budget-charts");
  const bars = (key, divisor) => stacked(categories.filter(([, rows]) => rows.some((row) => row[key])).map(([label, rows]) =>
    ({ kind: "bars", label, colour: CATEGORY_COLOURS[label], points: rows.map((row) => ({ x: row.month, y: row[key] / divisor })) })));
  return Promise.all([
    ...Object.entries(PRODUCTS).map(([name, { unit, rate }]) =>
      chart(holder, `Gross ${name}, ${rate}`, bars(`${name}_${unit}`, DAYS_PER_MONTH), { tipY: FORMS[`${name}_rate`] })),
    chart(holder, "Capex by month, your share", bars("capex_usd", 1), { showY: usd }),
  ]);
}

function drawPrices() {
  return Promise.all(grouped(rowsOf("prices"), (row) => row.product).map(([product, rows]) => {
    const points = (key) => rows.filter((row) => row[key] != null).map((row) => ({ x: row.month, y: row[key], y0: row.low }));
    return chart(byId("price-charts"), `${PRODUCTS[product].title}, ${PRODUCTS[product].price}, before any basis or differential`, [
      { kind: "band", label: "P90 to P10 of the scenarios", colour: PALE, points: points("high") },
      { kind: "line", label: "Expected", colour: BLUE, points: points("mean") },
      { kind: "line", label: "History", colour: GREY, points: points("actual") },
    ], { showY: cents, fromZero: true });
  }));
}
