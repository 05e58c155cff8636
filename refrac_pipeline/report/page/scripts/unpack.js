// Reading what packing.py wrote.
const NULL_CODE = -32768;

function inflated(text) {
  const letters = atob(text), bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));
}

async function codesOf(text) {
  const bytes = new Uint8Array(await inflated(text).arrayBuffer()), codes = new Int16Array(bytes.length / 2);
  for (let i = 0; i < codes.length; i++) codes[i] = (i ? codes[i - 1] : 0) + bytes[i] + 256 * bytes[codes.length + i];
  return codes;
}
const amountOf = (code) =>
  code === NULL_CODE ? null : Math.sign(code) * plan.smallest * Math.expm1(Math.abs(code) / plan.steps_per_log);

// A packed table, as a function from an owner's number to its rows.
async function unpacked({ ends, whole, amounts }) {
  const read = (columns, valueOf) => Object.entries(columns).map(async ([key, text]) => [key, await codesOf(text), valueOf]);
  const columns = await Promise.all([...read(whole, Number), ...read(amounts, amountOf)]);
  return (owner) => {
    const first = owner ? ends[owner - 1] : 0;
    return Array.from({ length: ends[owner] - first }, (_, i) =>
      Object.fromEntries(columns.map(([key, codes, valueOf]) => [key, valueOf(codes[first + i])])));
  };
}

async function readPanels() {
  const { wells: facts, tables, ...labels } = dataIn(byId("panels"));
  const wells = records(await inflated(facts).json()).map((well, place) => ({ ...well, place_number: place }));
  const readers = await Promise.all(Object.entries(tables).map(async ([name, table]) => [name, await unpacked(table)]));
  return { ...labels, wells, wellsById: new Map(wells.map((well) => [well.well_id, well])), rows: Object.fromEntries(readers) };
}
const panelsRead = readPanels();
