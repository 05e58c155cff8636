// One well's panel.
function pairs(title, rows) {
  const lines = rows.map(([label, text]) => el("tr", {}, el("td", {}, label), el("td", { class: "n" }, text)));
  return lines.length ? el("div", {}, el("h3", {}, title), el("table", {}, lines)) : null;
}

function factBlocks(well, sensitivity) {
  const known = (facts) => facts.filter(([, key]) => well[key] != null).map(([label, key, form]) => [label, FORMS[form](well[key])]);
  const blocks = Object.entries(plan.facts).map(([title, facts]) => pairs(title, known(facts)));
  return el("div", { class: "facts" }, blocks, pairs("The job's NPV with", sensitivity));
}

// The decline as reserves software states it.
function arpsLine(well) {
  const { unit } = PRODUCTS[well.product], qi = well[`arps_qi_${unit}_per_day`], eur = well[`ultimate_${well.product}_${unit}`];
  const arps = qi == null ? [] : [
    `Qi ${FORMS[`${well.product}_rate`](qi)}${well.arps_month == null ? "" : ` from ${FORMS.month(well.arps_month)}`}`,
    `Di ${percent(well.arps_di_secant_per_year)} secant effective`, `b ${fixed(well.arps_b, 2)}`, `Dmin ${percent(well.arps_terminal_per_year)}`,
  ];
  const parts = [...arps, ...(eur == null ? [] : [`EUR ${FORMS[well.product](eur)}`])];
  const remark = qi != null && well.past_refracs ? " The EUR also counts what its past refrac adds." : null;
  return parts.length ? el("p", { class: "arps" }, el("b", {}, `${parts.join(" · ")}.`), remark) : null;
}

function cashFlows(cash) {
  return grouped(cash, (row) => row.is_job).map(([isJob, years]) => {
    const columns = plan.cash_columns.filter(([, key]) => years.some((row) => row[key]));
    const title = isJob ? "Cash flow that the job adds" : "Cash flow with no further job";
    return el("details", { class: "listing" }, el("summary", {}, title), table(years, [["Year", "year", "year"], ...columns]));
  });
}

function override(well, header) {
  if (well.override == null) return null;
  return el("details", {}, el("summary", {}, "Override this forecast"), el("p", {}, plan.how_to_override),
    el("div", { class: "scroll" }, el("code", {}, `${header}\n${well.override}`)));
}

async function fillPanel(panel, well, panels) {
  const rows = (name) => panels.rows[name](well.place_number), outlook = outlooks(well, rows, panels.cases);
  const sensitivity = rows("sensitivity").map((row) => [panels.changes[row.change], usd(row.npv_usd)]);
  const rate = el("div", { id: "rate" }), others = el("div", { class: "charts" });
  const remarks = [well.note, well.place, well.doubt && `Review its forecast. ${well.doubt}`];
  fill(panel, {}, [remarks.map((text) => text && el("p", {}, text)), rate, arpsLine(well), others, factBlocks(well, sensitivity),
    cashFlows(rows("cash")), override(well, panels.override_headers[well.product])]);
  const hasRates = rows("history").length || outlook.lines.some((line) => line.volumes.length);
  await Promise.all([
    hasRates && withScaleSwitch(rate, (holder, log) => rateChart(holder, log, well, rows, outlook)),
    cumulativeChart(others, well, rows, outlook), gainChart(others, rows("gains")), timingChart(others, rows("timing")),
  ]);
}

async function openWell(id) {
  const panels = await panelsRead, well = panels.wellsById.get(id), panel = byId("panel");
  const close = el("button", { class: "close" }, "Close");
  close.onclick = () => panel.close();
  clearCharts(panel);
  panel.append(close, el("h2", {}, nameOf(id), names.has(id) ? ` (${id}) ` : " ", well ? tag(well.verdict) : null));
  if (!panel.open) panel.showModal();
  if (well) return fillPanel(panel, well, panels);
  const isCut = panels.wells.length === plan.most_panels;
  panel.append(el("p", {}, isCut
    ? `Only ${fixed(plan.most_panels, 0)} wells have charts in this page. The command "refrac well" gives any well's figures.`
    : "This well is not in the plan."));
}
