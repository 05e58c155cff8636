// The charts that show how far to trust the plan: type curves over their wells, and past refracs.
const WELLS_UNDER_A_TYPE_CURVE = 150, WHOLE_FIELD = "(whole field)";

function typeCurveName({ product, group, vintage, wells }) {
  const which = vintage == null ? "the curve that new wells take" : `first produced in ${vintage}`;
  return `${group ?? "Ungrouped wells"}, ${product}: ${which} (${fixed(wells, 0)} ${wells === 1 ? "well" : "wells"})`;
}

function typeCurveChart(holder, log, panels, number) {
  const { product, group, vintage, wells } = panels.types[number];
  const inGroup = panels.wells.filter((well) => well.product === product && well.first_month != null && (group === WHOLE_FIELD || well.group === group));
  const proven = inGroup.filter((well) => well.first_month <= plan.start - 12);
  const members = vintage == null
    ? (proven.length >= wells ? proven : inGroup).sort((a, b) => b.first_month - a.first_month).slice(0, wells)
    : inGroup.filter((well) => yearOf(well.first_month) === vintage);
  const stride = Math.ceil(members.length / WELLS_UNDER_A_TYPE_CURVE);
  const histories = members.filter((_, i) => i % stride === 0).map((well) => {
    const rows = panels.rows.history(well.place_number).filter((row) => row.volume > 0);
    return { x: rows.map((row) => row.month - well.first_month + 1), y: rows.map((row) => row.volume / daysIn(row.month)), well: well.well_id };
  }).filter((history) => history.x.length);
  const oldest = Math.max(48, ...histories.map((history) => history.x.at(-1))) + 12;
  const curve = panels.rows.type_curves(number).filter((row) => row.age <= oldest).map((row) => ({ x: row.age, y: row.volume / DAYS_PER_MONTH }));
  const shown = `${stride > 1 ? `A sample of ${histories.length} of the` : "The"} ${vintage == null ? "group's newest wells" : "wells"} that still produce`;
  return chart(holder, `Type curves over their wells, ${PRODUCTS[product].rate} per calendar day`, [
    { kind: "lines", label: shown, colour: GREY, alpha: histories.length > 20 ? 0.25 : 0.55, points: histories },
    { kind: "line", label: "Type curve: the mean well", colour: ORANGE, width: 3, points: curve },
  ], {
    months: false, log, fromZero: true, height: 340, labelX: "Months since first production", tip: (point) => nameOf(point.well),
    ranges: log ? logRange([...curve, ...histories].flatMap((point) => point.y)) : {},
  });
}

async function drawTypeCurves() {
  const panels = await panelsRead;
  if (!panels.types.length) return;
  const choice = el("select", { "aria-label": "Type curve" }, panels.types.map((type) => el("option", {}, typeCurveName(type))));
  await withScaleSwitch(byId("type-curves"), (holder, log) => typeCurveChart(holder, log, panels, choice.selectedIndex), choice);
}

function predictedChart(holder, product, pastJobs) {
  const { unit, title } = PRODUCTS[product], show = FORMS[product];
  const jobs = pastJobs.filter((job) => job[`extra_${unit}`] != null && job[`predicted_${unit}`] != null);
  const at = (job, part) => ({ x: job[`extra_${unit}`], y: job[`predicted${part}_${unit}`], well: job.well_id });
  const dots = jobs.map((job) => at(job, "")), sizes = dots.flatMap(({ x, y }) => [x, y]);
  const ends = jobs.length ? [Math.min(0, ...sizes), Math.max(...sizes)] : [];
  return chart(holder, `${title} added in the first year: predicted against actual`, [
    { kind: "line", label: "Predicted equals actual", colour: SILVER, dashed: true, points: ends.map((end) => ({ x: end, y: end })) },
    { kind: "whiskers", label: "P90 to P10", colour: PALE, points: jobs.map((job) => ({ ...at(job, "_p10"), y0: at(job, "_p90").y })) },
    { kind: "dots", label: "A past job", colour: BLUE, size: 8, points: dots },
  ], {
    months: false, height: 320, showX: show, showY: show, labelX: "Actual", labelY: "Predicted from the other jobs",
    tip: (point) => `${nameOf(point.well)}: ${show(point.x)}, predicted ${show(point.y)}`,
  });
}

function upliftChart(holder, product, uplift) {
  const { unit, rate, title } = PRODUCTS[product];
  const jobs = grouped(uplift.filter((row) => row.product === product), (row) => `${row.refrac_month} ${row.well_id}`);
  const lines = (key) => jobs.map(([, rows]) => ({
    x: rows.map((row) => row.months_on_line), well: rows[0].well_id,
    y: rows.map((row) => (row[`${key}_${unit}`] == null ? null : row[`${key}_${unit}`] / DAYS_PER_MONTH)),
  }));
  return chart(holder, `${title} uplift of each past job, ${rate}`, [
    { kind: "lines", label: "Measured", colour: BLUE, alpha: 0.7, points: lines("extra") },
    { kind: "lines", label: "The shape that the plan uses, at each job's size", colour: ORANGE, alpha: 0.7, dashed: true, points: lines("fitted") },
  ], { months: false, height: 320, labelX: "Months back on line since the job", tip: (point) => nameOf(point.well) });
}

function drawLookback() {
  const holder = byId("lookback-charts"), pastJobs = rowsOf("past_jobs"), uplift = rowsOf("uplift");
  return Promise.all(Object.keys(PRODUCTS).flatMap((product) => [predictedChart(holder, product, pastJobs), upliftChart(holder, product, uplift)]));
}
