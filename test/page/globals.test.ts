import assert from "node:assert/strict";
import { test } from "node:test";
import { S, script, testCases } from "../support/cases.ts";
import { MODES, openSite } from "../support/site.ts";

const site = (lib: string) => ({ config: { globals: "lib.ts" }, files: { "lib.ts": lib } });
const plain = site("export const RATE = 3; export function twice(n: number): number { return 2 * n; }");
const waiting = site(`
  import { ATPException } from "atpc/runtime";
  const pause = () => new Promise((go) => setTimeout(go, 1));
  let count = 0;
  export const RATES = { EUR: [1, 2] };
  export async function slow<T>(x: T): Promise<T> { await pause(); return x; }
  export async function add(): Promise<void> { await pause(); count++; }
  export function total(): number { return count; }
  export async function fill(row: { n?: number }): Promise<void> { row.n = 5; }
  export async function rows() { return [{ at: new Date(0) }]; }
  export async function refuse(): Promise<never> { await pause(); throw new RangeError("no"); }
  export async function fault(): Promise<never> { throw new ATPException("bad", 4, 5); }
  export async function apply(f: (n: number) => number): Promise<number> { await pause(); return f(2); }
  export const store = { n: 1, async next(): Promise<number> { return ++this.n; } };
  export class Tally { #n = 0; up(): number { return ++this.#n; } }
`);

testCases("globals", {
  "globals from TypeScript": {
    page: "`rate('EUR') * 2`",
    config: { globals: "lib.ts" },
    files: { "lib.ts": "export async function rate(code: string): Promise<number> { return code.length; }" },
    out: "6",
  },
  "a constant and a function": script("print(twice(RATE))", "6", plain),
  "the page's own names win": script("var RATE = 1; function twice() { return 0 } print(RATE, twice())", "10", plain),
  "one module state": script("add(); add(); print(total())", "2", waiting),
  "exported data": script("print(RATES.EUR[1])", "2", waiting),
  "an argument comes back as itself": script(
    "function A() {} v = [{}, [], A, new A(), new Date(), /a/]; for (i = 0; i < v.length; i++) print(+(slow(v[i]) === v[i]))",
    "111111",
    waiting,
  ),
  "data with a cycle": script("o = {}; o.self = o; print(slow([o])[0].self === o)", "true", waiting),
  "a change to an argument shows": script("row = {}; fill(row); print(row.n)", "5", waiting),
  "results are the page's kind of object": script(
    "r = rows(); print(r instanceof Array, r[0].at instanceof Date, r[0].at.getTime())",
    "truetrue0",
    waiting,
  ),
  "a rejection is thrown": script(
    "try { refuse() } catch (e) { print(e instanceof RangeError, e.message) }",
    "trueno",
    waiting,
  ),
  "an ATPException keeps its codes": script(
    "try { fault() } catch (e) { print(e instanceof ATPException, e.code, e.detail) }",
    "true45",
    waiting,
  ),
  "an uncaught rejection has the page's line": {
    ...waiting,
    page: S("\n\nrefuse()"),
    fails: /page\.atp:3:\d+: RangeError: no/,
  },
  "a callback into the page": script("print(apply(function (n) { print('in'); return n * 2 }))", "in4", waiting),
  "quit from a callback": script("print('a'); apply(function () { atp.quit() }); print('b')", "a", waiting),
  "an object with methods": script("print(store.next(), store.next(), store.n)", "233", waiting),
  "a class": script("t = new Tally(); t.up(); print(t.up(), t instanceof Tally)", "2true", waiting),
});

for (const mode of MODES) {
  test(`requests that interleave keep their own variables and bytes (${mode})`, async () => {
    const page = S("id = atp.request.id; for (i = 0; i < 3; i++) print(new Array(9001).join(slow(id)))");
    await using served = await openSite({ ...waiting.files, "page.atp": page }, { mode, config: waiting.config });
    const ids = Array.from({ length: 40 }, (_, n) => `${n};`);
    const replies = await Promise.all(ids.map((id) => served.request("page.atp", { args: [`id=${id}`] })));
    assert.ok(replies.every(({ text }, n) => text === ids[n].repeat(27_000)));
  });
}
