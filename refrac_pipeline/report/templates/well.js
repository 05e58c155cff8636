// One well's panel.
const ranking = records(plan.ranking);
const ranks = new Map(ranking.map((row, rank) => [row.well_id, rank]));
const COLOURS = [ORANGE, GREEN, BLUE, RED, GREY];

function gasChart({ history, fit, band: [low, mean, high], jobs = [] }) {
  const step = plan.panels.step;
  return chart("Gas, MMcf a month (log scale)", [
    { kind: "band", label: "P90 to P10", colour: PALE, points: along(plan.start, low, step).map((p, i) => [...p, high[i]]) },
    ...jobs.map(([label, gas], i) => ({ kind: "line", label, colour: COLOURS[i % COLOURS.length], points: along(plan.start, gas) })),
    { kind: "line", label: "Forecast", colour: BLUE, points: along(plan.start, mean, step) },
    { kind: "line", label: "Fit, with every day on line", colour: GREEN, points: fit ? along(...fit) : [] },
    { kind: "dots", label: "History", colour: GREY, points: history ? along(...history) : [] },
  ], { log: true, width: 1100, height: 260 });
}

function gainChart(gains) {
  const bars = (colour, keep) => ({ kind: "bars", colour, points: gains.filter(keep).map(([month, gain]) => [month, 0, gain]) });
  return chart("Gain over waiting, by month of the job",
    [bars(GREEN, ([, gain]) => gain > 0), bars(RED, ([, gain]) => gain <= 0)], { show: usd });
}

function timingChart(timing) {
  const stacked = new Map(), numbers = [...new Set(timing.map(([number]) => number))];
  const series = numbers.map((number, i) => ({
    kind: "bars", size: 12, label: `Refrac ${number}`, colour: COLOURS[i % COLOURS.length],
    points: timing.filter((row) => row[0] === number).map(([, year, chance]) => {
      const below = stacked.get(year) ?? 0;
      stacked.set(year, below + chance);
      return [plan.start + 12 * year, below, below + chance];
    }),
  }));
  const years = multiples(0, plan.window - 1, 12).map((month) => [plan.start + month, 0, 0]);
  return chart("Refrac timing: share of scenarios, by year",
    numbers.length ? [...series, { kind: "bars", size: 12, colour: GREY, points: years }] : [], { show: percent });
}

function pairs(title, rows) {
  const lines = rows.filter(([, text]) => text != null)
    .map(([label, text]) => el("tr", {}, el("td", {}, label), el("td", { class: "n" }, text)));
  return lines.length ? el("div", {}, el("h3", {}, title), el("table", {}, lines)) : null;
}

function panelBody(rank) {
  const { count, block } = plan.panels;
  if (rank >= count) return el("p", {}, `Only the first ${count} wells have charts. Run "refrac well" for this one.`);
  const well = JSON.parse(byId(`block-${Math.floor(rank / block)}`).textContent)[rank % block];
  const facts = Object.entries(plan.facts).map(([title, labels]) => pairs(title, labels.map((l) => [l, well.facts.shift()])));
  const swings = well.swings.map(([factor, change, npv]) =>
    [`${factor.replace("_", " ")} ${change > 0 ? "+" : ""}${percent(change)}`, usd(npv)]);
  return el("div", {}, well.remarks.map((text) => el("p", {}, text)), gasChart(well),
    el("div", { class: "charts" }, gainChart(well.gains), timingChart(well.timing)),
    el("div", { class: "facts" }, facts, pairs("The job's NPV with", swings)));
}

function openWell(id) {
  const rank = ranks.get(id), row = ranking[rank], close = el("button", { class: "close" }, "Close");
  const title = el("h2", {}, id, row.name ? ` · ${row.name} ` : " ", tag(row.decision), row.month == null ? "" : ` ${monthText(row.month)}`);
  close.onclick = () => byId("panel").close();
  byId("panel").replaceChildren(close, title, el("p", {}, row.note), panelBody(rank));
  byId("panel").showModal();
}

document.addEventListener("click", ({ target }) => {
  if (ranks.has(target.dataset?.well)) openWell(target.dataset.well);
});
