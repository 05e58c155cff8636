// A sortable, searchable table that draws one page at a time. A column is [label, key, form].
const PAGE_ROWS = 15;
const cellClass = (form) => (form in FIGURES ? "n" : `as-${form}`);
const plain = (text) => text.toLowerCase().replace(/[\s\-_#.,]+/g, "");

function table(rows, columns) {
  const body = el("tbody"), count = el("span"), back = el("button", {}, "Previous"), next = el("button", {}, "Next");
  const hint = columns.some(([, key]) => key === "well_id") ? "Search by name, id or any word" : "Search";
  const search = el("input", { type: "search", placeholder: hint, "aria-label": hint });
  const collator = new Intl.Collator("en", { numeric: true });
  let sorted = rows, found = rows, first = 0, texts = null;

  function draw() {
    const cells = (row) => columns.map(([, key, form]) =>
      el("td", { class: cellClass(form) }, row[key] == null ? "" : FORMS[form](row[key])));
    body.replaceChildren(...found.slice(first, first + PAGE_ROWS).map((row) => el("tr", {}, cells(row))));
    const last = Math.min(first + PAGE_ROWS, found.length);
    count.textContent = last ? `${first + 1} to ${last} of ${fixed(found.length, 0)}` : "Nothing matches";
    back.disabled = first === 0;
    next.disabled = last === found.length;
  }
  function filter() {
    const wanted = plain(search.value);
    const words = (row) => [...Object.values(row), names.get(row.well_id)].filter((cell) => typeof cell === "string");
    if (wanted) texts ??= new Map(rows.map((row) => [row, plain([row.year, ...words(row)].join("|"))]));
    found = wanted ? sorted.filter((row) => texts.get(row).includes(wanted)) : sorted;
    first = 0;
    draw();
  }
  function sort(header, key) {
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of headers) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const shown = key === "well_id" ? nameOf : String;
    const order = (a, b) => (typeof a === "string" ? collator.compare(shown(a), shown(b)) : a - b);
    sorted = [...rows].sort((a, b) =>
      a[key] == null || b[key] == null ? (a[key] == null) - (b[key] == null) : sign * order(a[key], b[key]));
    filter();
  }
  const headers = columns.map(([label, key, form]) => {
    if (form === "code") return el("th", { class: "as-code" }, el("span", {}, label));
    const header = el("th", { class: cellClass(form) }, el("button", {}, label));
    header.onclick = () => sort(header, key);
    return header;
  });
  search.oninput = filter;
  back.onclick = () => { first -= PAGE_ROWS; draw(); };
  next.onclick = () => { first += PAGE_ROWS; draw(); };
  draw();
  const controls = rows.length > PAGE_ROWS ? el("div", { class: "controls" }, search, count, back, next) : null;
  return el("div", {}, controls, el("div", { class: "scroll" }, el("table", {}, el("thead", {}, el("tr", {}, headers)), body)));
}

function drawListings() {
  for (const holder of document.querySelectorAll(".listing")) {
    const listing = dataIn(holder.firstChild);
    holder.replaceChildren(table(records(listing.table), listing.columns));
  }
}
