import assert from "node:assert/strict";
import { test } from "node:test";
import { Report } from "../../compiler/diagnostics/diagnostic.ts";
import { loadSite } from "../../compiler/site/index.ts";
import { formatPosition } from "../../compiler/diagnostics/source-file.ts";
import { type Files, makeFolder } from "../support/folders.ts";

function read(module: string, files: Files = {}) {
  const report = new Report();
  const { globals } = loadSite(
    makeFolder({ "atp.config.json": '{"globals":"g.ts"}', "g.ts": module, ...files }),
    report,
  );
  return {
    waits: Object.fromEntries([...globals.exports].map(([name, { waits }]) => [name, waits])),
    methods: [...globals.waitingMethods].sort(),
    faults: report.all.map(({ code, span }) => `${code} ${formatPosition(span)}`),
  };
}

for (const [module, waits] of [
  ["export async function f() {}", true],
  ["export function f(): Promise<number> | number { return 1 }", true],
  ["export function f(): any { return 1 }", true],
  ["type Later = Promise<void>; export function f(): Later { return g() }", true],
  ["export const f = (url) => fetch(url)", true],
  ["export const f = (db) => db.replace(1)", true],
  ["export function f(x) { if (x) return 1; return new Promise(() => {}) }", true],
  ["export const f = memoize(() => 1)", true],
  ["export const f: () => Promise<number> = make()", true],
  ["const g = async () => 1; export const f = g", true],
  ["export const { a: f } = make()", true],
  ["export function f(): string { return g() }", false],
  ["export function f(x) { const g = () => { return fetch(x) }; g() }", false],
  ["export const f = (x: number) => (x > 0 ? x : `${x}`)", false],
  ["export const f = (s: string) => s.trim().toUpperCase()", false],
  ["export const f = (x) => Math.round(x)", false],
  ["export function f(a: string): string; export function f(a: unknown): string { return g(a) }", false],
  ["export const f = 5", false],
  ["export class f {}", false],
] as const) {
  test(`${waits ? "may wait" : "does not wait"}: ${module}`, () => assert.deepEqual(read(module).waits, { f: waits }));
}

test("names come through re-exports; types and the default do not", () => {
  const module = `export * from "./a.js"; export { slow as renamed, type T } from "./b"; export { readFile } from "node:fs/promises";
    import fast from "./b/index.ts"; export { fast }; export interface I {} export default 1;`;
  const files = {
    "a.ts": 'export const a = 1; export type A = 1; export * from "./g.ts";',
    "b/index.ts": "export async function slow() {} export type T = 1; export default () => 1;",
  };
  assert.deepEqual(read(module, files).waits, { a: false, renamed: true, readFile: true, fast: false });
});

test("methods that may wait are known by name", () => {
  const module = `async function save() {} export * as rates from "./rates.ts";
    export const db = { async get() {}, save, size() { return 1 }, put: () => fetch("") };
    export class Store { async open() {} close(): void {} }`;
  const { methods } = read(module, { "rates.ts": "export async function latest() {} export const base = 1;" });
  assert.deepEqual(methods, ["get", "latest", "open", "put", "save"]);
});

test("faults have their place", () => {
  assert.deepEqual(read('export * from "./a.ts"', { "a.ts": "\nexport const = 1" }).faults, [
    "globals-syntax a.ts:2:14",
  ]);
  assert.deepEqual(read('export * from "node:fs"').faults, ["unknown-exports g.ts:1:15"]);
});
