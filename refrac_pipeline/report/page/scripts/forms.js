// How each kind of figure is written: the same forms as in forms.py.
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const DAYS_PER_MONTH = 365.25 / 12;
const yearOf = (month) => 1970 + Math.floor(month / 12);
const decimalFormats = [0, 1, 2].map((n) => new Intl.NumberFormat("en-US", { minimumFractionDigits: n, maximumFractionDigits: n }));
const fixed = (value, decimals) => decimalFormats[decimals].format(Number(value.toFixed(decimals)));
const percent = (share) => `${(share * 100).toFixed(0)}%`;
const cents = (value) => `${value <= -0.005 ? "-" : ""}$${fixed(Math.abs(value), 2)}`;
const compact = (value) => value.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 }).replace("K", "k");

function figures(value) {
  const size = Math.abs(value);
  return size < 0.005 ? "0" : fixed(value, size >= 99.95 ? 0 : size >= 9.995 ? 1 : 2);
}
function usd(value) {
  const size = Math.abs(value), sign = value <= -0.5 ? "-$" : "$";
  if (size >= 999.5e6) return `${sign}${fixed(size / 1e9, 2)}B`;
  if (size >= 999.5e3) return `${sign}${fixed(size / 1e6, size < 1e7 ? 2 : 1)}M`;
  return size >= 999.5 ? `${sign}${fixed(size / 1e3, 0)}k` : `${sign}${fixed(size, 0)}`;
}
const scaled = (...units) => (value) => {
  const power = (Math.abs(value) >= 999.5) + (Math.abs(value) >= 999.5e3);
  return `${figures(value / 1000 ** power)} ${units[power]}`;
};

const FIGURES = {
  count: (value) => fixed(value, 0),
  ratio: (value) => fixed(value, 2),
  percent,
  chance: (share) => (share < 0.005 ? "under 1%" : share >= 0.995 ? "over 99%" : percent(share)),
  irr: (irr) => (irr > 5 ? "over 500%" : percent(irr)),
  months: (count) => `${count} mo`,
  usd,
  gas: scaled("Mcf", "MMcf", "Bcf"),
  oil: scaled("bbl", "Mbbl", "MMbbl"),
  gas_rate: (rate) => `${figures(rate)} Mcf/d`,
  oil_rate: (rate) => `${figures(rate)} bbl/d`,
  gas_price: (price) => `${cents(price)}/MMBtu`,
  oil_price: (price) => `${cents(price)}/bbl`,
};
const FORMS = {
  ...FIGURES,
  text: String,
  year: String,
  month: (month) => `${MONTHS[((month % 12) + 12) % 12]} ${yearOf(month)}`,
  well: (id) => [wellButton(id), names.has(id) ? el("small", {}, id) : null],
  tag,
  code: (text) => el("code", {}, text),
};
const PRODUCTS = {
  gas: { title: "Gas", unit: "mcf", rate: "Mcf/d", price: "$/MMBtu" },
  oil: { title: "Oil", unit: "bbl", rate: "bbl/d", price: "$/bbl" },
};
