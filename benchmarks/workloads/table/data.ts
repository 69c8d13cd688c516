interface Row {
  id: number;
  kind: string;
  name: string;
  note: string;
  stock: number;
}

interface Table {
  title: string;
  rows: Row[];
}

const VARIANTS = 64;
const ROWS = 100;
const KINDS = ["part", "tool", "spare", "kit"];
const MAKERS = ["Acme", "Smith & Sons", "Northwind", "Müller", "Globex", "Initech", "O'Brien", "Contoso"];
const THINGS = ["hex bolt", "washer", "drive belt", "bearing", '3" hinge', "gasket", "valve", "spring"];
const NOTES = ["in stock", "ships in two days", "sold in packs of ten", "order if < 20 left", "see the catalogue"];

let seed = 1;
let turn = 0;

function below(limit: number): number {
  seed = (seed * 48271) % 2147483647;
  return seed % limit;
}

function pick(choices: string[]): string {
  return choices[below(choices.length)];
}

function makeTable(variant: number): Table {
  const rows = Array.from({ length: ROWS }, () => ({
    id: below(100_000),
    kind: pick(KINDS),
    name: `${pick(MAKERS)} ${pick(THINGS)}`,
    note: pick(NOTES),
    stock: below(1000),
  }));
  return { title: `Parts & tools, page ${variant + 1}`, rows };
}

// By way of JSON, so that the strings are flat, as a database driver's are.
const tables: Table[] = JSON.parse(JSON.stringify(Array.from({ length: VARIANTS }, (_, n) => makeTable(n))));

export function nextData(): Table {
  return tables[turn++ % VARIANTS];
}
