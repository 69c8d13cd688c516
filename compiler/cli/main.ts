import fs from "node:fs";
import path from "node:path";
import { Command, CommanderError } from "commander";
import { packageRoot } from "../package/root.ts";
import { UsageError } from "../diagnostics/usage-error.ts";
import { addBuild } from "./commands/build.ts";
import { addInit } from "./commands/init.ts";
import { addPassword } from "./commands/password.ts";
import { addRun } from "./commands/run.ts";
import { addCheck } from "./commands/check.ts";
import { addFix } from "./commands/fix.ts";
import { addDev } from "./commands/dev.ts";
import { addVerify } from "./commands/verify.ts";
import { addBench } from "./commands/bench.ts";
import { addSql } from "./commands/sql.ts";
import { addDb } from "./commands/db.ts";
import { SITE_HAS_ERRORS, WRONG_USAGE } from "./terminal.ts";

const { description, version } = JSON.parse(fs.readFileSync(path.join(packageRoot, "package.json"), "utf8"));
const program = new Command("atpc").description(description).version(version).exitOverride();
program.showHelpAfterError("Add --help to see the usage.");
for (const add of [
  addBuild,
  addRun,
  addCheck,
  addFix,
  addDev,
  addVerify,
  addBench,
  addSql,
  addDb,
  addInit,
  addPassword,
])
  add(program);

// As in `atpc run big.atp | head`.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = explain(error);
}

/** Gives the exit status. Only a fault of our own gets a stack. */
function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USAGE;
  if (error instanceof UsageError || (error instanceof Error && "syscall" in error)) {
    console.error(`error: ${error.message}`);
    return error instanceof UsageError ? WRONG_USAGE : SITE_HAS_ERRORS;
  }
  console.error("atpc failed. This is a fault in atpc, not in your site; please report it.\n", error);
  return SITE_HAS_ERRORS;
}
