// Building the page. Strings only ever become text nodes.
const PAGE_ROWS = 25;
const plan = JSON.parse(document.getElementById("plan").textContent);
const byId = (id) => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.flat().filter((child) => child != null));
  return node;
}
const el = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

function records(columns) {
  const names = Object.keys(columns);
  return columns[names[0]].map((_, i) => Object.fromEntries(names.map((name) => [name, columns[name][i]])));
}

const yearOf = (month) => 1970 + Math.floor(month / 12);
const monthText = (month) => `${yearOf(month)}-${String((((month % 12) + 12) % 12) + 1).padStart(2, "0")}`;
const percent = (share) => `${Math.round(share * 100)}%`;
const amount = (value) => value.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 }).replace("K", "k");
const usd = (value) => `${value < 0 ? "-" : ""}$${amount(Math.abs(value))}`;
const price = (value) => `${value < 0 ? "-" : ""}$${Math.abs(value).toFixed(2)}`;
const wellButton = (id, kind = "") => el("button", { class: `well ${kind}`, "data-well": id, title: id }, id);
const tag = (word) => el("span", { class: `tag ${word}` }, word);
const cellClass = (show) => ([usd, price, percent, amount].includes(show) ? "n" : show === monthText ? "month" : "");

// A sortable, searchable table that draws one page at a time. A column is [header, key, show].
function table(rows, columns) {
  const body = el("tbody"), count = el("span"), back = el("button", {}, "Previous"), next = el("button", {}, "Next");
  const search = el("input", { type: "search", placeholder: "Search", "aria-label": "Search" });
  const collator = new Intl.Collator("en", { numeric: true });
  let sorted = rows, found = rows, first = 0;

  function draw() {
    const cells = (row) => columns.map(([, key, show = String]) =>
      el("td", { class: cellClass(show) }, row[key] == null ? "" : show(row[key])));
    body.replaceChildren(...found.slice(first, first + PAGE_ROWS).map((row) => el("tr", {}, cells(row))));
    const last = Math.min(first + PAGE_ROWS, found.length);
    count.textContent = last ? `${first + 1} to ${last} of ${found.length.toLocaleString("en-US")}` : "Nothing matches";
    back.disabled = first === 0;
    next.disabled = last === found.length;
  }
  function filter() {
    const wanted = search.value.trim().toLowerCase();
    const holds = (cell) => typeof cell === "string" && cell.toLowerCase().includes(wanted);
    found = wanted ? sorted.filter((row) => Object.values(row).some(holds)) : sorted;
    first = 0;
    draw();
  }
  function sort(header, key) {
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of headers) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const order = (a, b) => (typeof a === "string" ? collator.compare(a, b) : a - b);
    sorted = [...rows].sort((a, b) =>
      a[key] == null || b[key] == null ? (a[key] == null) - (b[key] == null) : sign * order(a[key], b[key]));
    filter();
  }
  const headers = columns.map(([label, key, show]) => {
    const header = el("th", { class: cellClass(show) }, el("button", {}, label));
    header.onclick = () => sort(header, key);
    return header;
  });
  search.oninput = filter;
  back.onclick = () => { first -= PAGE_ROWS; draw(); };
  next.onclick = () => { first += PAGE_ROWS; draw(); };
  draw();
  const controls = rows.length > 10 ? el("div", { class: "controls" }, search, count, back, next) : null;
  return el("div", {}, controls, el("div", { class: "scroll" }, el("table", {}, el("thead", {}, el("tr", {}, headers)), body)));
}
