import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { type Files, MODES, type RequestOptions, type Result, runSite, type SiteOptions } from "./site.ts";

/** A small site, one request to it, and what must come of that. It has `out` or `fails`. */
export interface Case extends RequestOptions, Pick<SiteOptions, "config" | "env"> {
  /** The text of `page.atp`. */
  page: string | Uint8Array;
  files?: Files;
  /** The body. With `--headers` in `args`, the status and headers come first, as `atpc run` prints them. */
  out?: string | RegExp | Uint8Array;
  /** What the body must not match. */
  never?: RegExp;
  /** The page must fail, and this must match the diagnostics or the log. */
  fails?: RegExp;
  /** The same, for a page that works. */
  warns?: RegExp;
  status?: number;
  /** By lower-case name; undefined for one that must be absent. */
  headers?: Record<string, string | undefined>;
  /** The case does not apply to interpreted mode. */
  compiled?: boolean;
}

export const S = (code: string): string => `<SERVER>${code}</SERVER>`;

/** A page that is one block. */
export function script(code: string, out: Case["out"], more?: Partial<Case>): Case {
  return { page: S(code), out, ...more };
}

/**
 * Runs each case compiled and interpreted.
 * @example testCases("print", { "two arguments": script("print(1, 2)", "12") });
 */
export function testCases(title: string, cases: Record<string, Case>): void {
  describe(title, () => {
    for (const [name, each] of Object.entries(cases)) {
      const { page, files, config, env, args, request } = each;
      for (const mode of MODES.filter((one) => one === "compiled" || !each.compiled)) {
        test(`${name} (${mode})`, async () => {
          check(each, await runSite({ "page.atp": page, ...files }, { mode, config, env, args, request }));
        });
      }
    }
  });
}

function check({ args, out, never, fails, warns, status, headers = {} }: Case, result: Result): void {
  const stderr = [...result.diagnostics, ...result.log].join("\n");
  const text = (args?.includes("--headers") ? headOf(result) : "") + result.text;
  assert.equal(result.hasFailed, fails !== undefined, stderr || `the page did not fail, and wrote ${text}`);
  if (fails) assert.match(stderr, fails);
  else if (out instanceof RegExp) assert.match(text, out);
  else if (out instanceof Uint8Array) assert.deepEqual(result.body, Buffer.from(out));
  else assert.equal(text, out);
  if (never) assert.doesNotMatch(text, never);
  if (warns) assert.match(stderr, warns);
  if (status) assert.equal(result.status, status);
  for (const [name, value] of Object.entries(headers)) assert.equal(result.headers[name], value);
}

function headOf({ status, headers }: Result): string {
  const lines = Object.entries(headers).flatMap(([name, values]) =>
    values.split("\n").map((one) => `${name}: ${one}\n`),
  );
  return `Status: ${status}\n${lines.join("")}\n`;
}
