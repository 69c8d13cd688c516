import assert from "node:assert/strict";
import path from "node:path";
import { packageRoot } from "../../../compiler/package/root.ts";
import { type Files, makeFolder } from "../../support/folders.ts";
import { node } from "../../support/processes.ts";

export const ATPC = path.join(packageRoot, "compiler/cli/atpc.js");

/** A site whose commands all use the database at `url`. */
export function makeSite(url: string, files: Files, config: object = {}) {
  const setup = "setup.sql" in files ? { setup: "setup.sql" } : {};
  const folder = makeFolder({ "atp.config.json": JSON.stringify({ ...setup, ...config }), ...files });
  const env = { ATP_DATABASE_URL: url };
  const run = (...args: string[]) => node(folder, [ATPC, ...args], env);
  const ok = (...args: string[]) => {
    const { status, stdout, stderr } = run(...args);
    assert.equal(status, 0, stderr);
    return stdout;
  };
  return { folder, env, run, ok };
}
