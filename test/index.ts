// Runs every *.test.ts under this folder, or those whose path holds one of the arguments: `npm test -- hosts`.
// Node 20's runner takes no glob.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const options = process.argv.slice(2).filter((argument) => argument.startsWith("-"));
const filters = process.argv.slice(2).filter((argument) => !argument.startsWith("-"));
const files = fs
  .readdirSync(import.meta.dirname, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".test.ts"))
  .map((name) => path.relative(".", path.join(import.meta.dirname, name)))
  .filter((file) => filters.length === 0 || filters.some((filter) => file.includes(filter)))
  .sort();

if (files.length === 0) {
  console.error(`No test file matches ${filters.join(" or ")}`);
  process.exit(1);
}
const runner = ["--import=tsx", "--test", "--test-reporter=spec", `--test-concurrency=${os.availableParallelism()}`];
// Only so that a hang ends. Node 20 counts it for a whole file.
runner.push(`--test-timeout=${15 * 60_000}`);
// When npx has supplied this Node, an npx in a test would look for that package too.
delete process.env.npm_config_package;
process.exit(spawnSync(process.execPath, [...runner, ...options, ...files], { stdio: "inherit" }).status ?? 1);
