// The sections below the first screen.
const NAMED_IN_A_MONTH = 6;
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const WELL = ["Well", "well_id", wellButton], JOB = ["Job", "decision", tag], MONTH = ["Month", "month", monthText];
const COST = ["Cost", "cost_usd", usd], GAIN = ["Gain", "gain_usd", usd];
const put = (id, ...children) => fill(byId(id), {}, children);
const titled = (title, rows, columns) => (rows.length ? [el("h3", {}, title), table(rows, columns)] : []);
const limitName = (row) => row.limit + (row.group == null ? "" : ` (${row.group})`);

function calendar(jobs) {
  const cell = (month) => {
    const due = jobs.filter((job) => job.month === month), more = due.length - NAMED_IN_A_MONTH;
    const named = due.slice(0, NAMED_IN_A_MONTH).map((job) => wellButton(job.well_id, `${job.decision} ${job.committed ? "" : "outline"}`));
    return el("td", {}, named, more > 0 ? `and ${more} more` : null);
  };
  const years = multiples(plan.start - (plan.start % 12), plan.start + plan.span - 1, 12)
    .map((january) => el("tr", {}, el("th", {}, String(yearOf(january))), MONTHS.map((_, i) => cell(january + i))));
  return [el("table", {}, el("tr", {}, el("th"), MONTHS.map((name) => el("th", {}, name))), years),
    el("p", { class: "aside" }, "Blue is a new well and orange a refrac. Jobs in italics are an outline.")];
}

function limitChart(name, periods) {
  const size = Math.min(...periods.map((row) => row.period_months));
  const middle = (row) => row.month + (row.period_months - 1) / 2;
  const bars = (label, colour, ends) => ({ kind: "bars", size, label, colour, points: periods.map((row) => [middle(row), ...ends(row)]) });
  const edges = (row) => [[row.month - 0.5, row.available], [row.month + row.period_months - 0.5, row.available]];
  return chart(name, [
    ...(periods.some((row) => row.existing) ? [bars("Existing", PALE, (row) => [0, row.existing])] : []),
    bars("Used by the jobs", BLUE, (row) => [row.existing, row.existing + row.used]),
    { kind: "line", label: "Limit", colour: RED, points: periods.flatMap(edges) },
  ], { show: name.includes("usd") ? usd : amount, height: 170 });
}

function programme() {
  const jobs = records(plan.field_plan).sort((a, b) => a.month - b.month), limits = records(plan.field_limits);
  const curve = records(plan.field_budget_curve).filter((row) => row.gain_usd != null);
  const gains = (rows) => rows.map((row) => [row.budget_usd, row.gain_usd]);
  if (jobs.length) put("calendar", calendar(jobs));
  put("limit-charts",
    [...new Set(limits.map(limitName))].map((name) => limitChart(name, limits.filter((row) => limitName(row) === name))),
    chart("Gain against the whole programme's budget", [
      { kind: "line", label: "Best plan", colour: BLUE, points: gains(curve) },
      { kind: "dots", label: "This plan", colour: RED, points: gains(curve.filter((row) => row.budget_share === 1)) },
    ], { show: usd, showX: usd, height: 170 }));
  put("field-tables",
    titled("The jobs", jobs, [WELL, JOB, MONTH, COST, GAIN, ["Committed", "committed", (yes) => (yes ? "yes" : "outline")], ["Forced", "forced", (yes) => (yes ? "yes" : "")], ["Note", "note"]]),
    titled("Paying jobs left out", records(plan.field_left_out), [WELL, JOB, COST, GAIN, ["Why", "reason"]]),
    titled("What more of each limit is worth", records(plan.field_relaxations).map((row) => ({ ...row, limit: limitName(row) })),
      [["Limit", "limit"], ["Raised in every period by", "step", amount], ["Extra gain", "worth_usd", usd], ["At most", "worth_at_most_usd", usd]]));
}

function prices() {
  const { history, low, mean, high } = plan.prices;
  put("price-chart", chart("$/MMBtu, before basis", [
    { kind: "band", label: "Middle 80% of the scenarios", colour: PALE, points: along(plan.start, low).map((p, i) => [...p, high[i]]) },
    { kind: "line", label: "Expected", colour: BLUE, points: along(plan.start, mean) },
    { kind: "line", label: "History", colour: GREY, points: records(history).map((row) => [row.month, row.price_usd_per_mmbtu]) },
  ], { show: price, width: 1200, height: 260 }));
}

const used = (columns) => columns.filter(([, key]) => plan.ranking[key].some((cell) => cell != null));
put("ranking", table(ranking, used([WELL, ["Name", "name"], ["Group", "group"], ["Decision", "decision", tag], MONTH,
  ["Worth", "job_value_usd", usd], GAIN, ["Break-even", "breakeven_price_usd_per_mmbtu", price],
  ["Loss risk", "loss_probability", percent], ["Why", "note"]])));
programme();
prices();
if (plan.changes.length) put("changed-wells", table(plan.changes, [["Well", 0, wellButton], ["Was", 1], ["Is", 2]]));
const issues = records(plan.data_issues);
put("issues", issues.length
  ? table(issues, [["File", "file"], ["Row", "row"], WELL, ["Found", "found"], ["Done about it", "action"]])
  : el("p", {}, "Nothing was repaired or left out."));
