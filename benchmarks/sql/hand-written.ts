// The benchmark's page, as one would write it on each bare driver.
import Database from "better-sqlite3";
import pg from "pg";

export interface HandWritten {
  render(): Uint8Array | Promise<Uint8Array>;
  close(): unknown;
}

type Row = [id: number, owner: string, town: string, balance: string];

const QUERY = "select id, owner, town, balance from account where id >= $1 order by id";
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

const escape = (text: string): string =>
  /[&<>"']/.test(text) ? text.replace(/[&<>"']/g, (mark) => ENTITIES[mark]) : text;

function toHtml<T>(rows: [Row[0], Row[1], Row[2], T][], money: (balance: T) => string): Uint8Array {
  let html = "<table>";
  for (const [id, owner, town, balance] of rows) {
    html += `<tr><td>${id}</td><td>${escape(owner)}</td><td>${escape(town)}</td><td>${money(balance)}</td></tr>`;
  }
  return Buffer.from(`${html}</table>`);
}

export async function openHandWritten(url: string): Promise<HandWritten> {
  if (url.startsWith("sqlite:")) {
    const database = new Database(url.slice("sqlite:".length));
    const select = database.prepare<[number], [number, string, string, number]>(QUERY.replace("$1", "?")).raw();
    return { render: () => toHtml(select.all(0), (cents) => (cents / 100).toFixed(2)), close: () => database.close() };
  }
  const client = new pg.Client(url);
  await client.connect();
  return {
    render: async () =>
      toHtml((await client.query<Row>({ name: "q", text: QUERY, values: [0], rowMode: "array" })).rows, String),
    close: () => client.end(),
  };
}
