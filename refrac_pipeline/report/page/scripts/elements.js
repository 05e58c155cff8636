// Building the page. Strings only ever become text nodes.
const byId = (id) => document.getElementById(id);
const dataIn = (node) => JSON.parse(node.textContent);
const plan = dataIn(byId("constants"));

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.flat(Infinity).filter((child) => child != null));
  return node;
}
const el = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const put = (id, ...children) => fill(byId(id), {}, children);

function records({ keys, rows }) {
  return rows.map((cells) => {
    const record = {};
    keys.forEach((key, i) => (record[key] = cells[i]));
    return record;
  });
}
const rowsOf = (name) => records(dataIn(byId(`rows-${name}`)));

// The rows that share each value of `keyOf`, as pairs of that value and the rows.
function grouped(rows, keyOf) {
  const groups = new Map();
  for (const row of rows) (groups.get(keyOf(row)) ?? groups.set(keyOf(row), []).get(keyOf(row))).push(row);
  return [...groups];
}

const BLUE = "#1f62a8", ORANGE = "#d9670f", GREY = "#5b6875", PALE = "#c5dbf1", RED = "#b3261e", GREEN = "#2e7d5b";
const PURPLE = "#7b4fb0", SILVER = "#b4bdc6";
const DECISION_COLOURS = {
  Skipped: "#dde3e9", "No job": SILVER, Hold: SILVER, Wait: SILVER, "Toss-up": "#e0b400", "Left out": PURPLE, "Pencilled in": GREEN,
  "After the pilot": "#f08fb0", Drill: BLUE, Complete: "#17a2b8", Refracture: ORANGE, Pilot: RED,
};
const tag = (word) => el("span", { class: "tag", style: `--colour:${DECISION_COLOURS[word]}` }, word);

const names = new Map(rowsOf("names").map((row) => [row.well_id, row.label]));
const nameOf = (id) => names.get(id) ?? id;
const wellButton = (id, kind = "") => el("button", { class: `well ${kind}`, "data-well": id, title: id }, nameOf(id));
