import fs from "node:fs";
import path from "node:path";
import { Command } from "commander";
import { packageRoot } from "../package/root.ts";
import { addBuild } from "./commands/build.ts";
import { addInit } from "./commands/init.ts";
import { addLsp } from "./commands/lsp.ts";
import { addPassword } from "./commands/password.ts";
import { addRun } from "./commands/run.ts";
import { addCheck } from "./commands/check.ts";
import { addEject } from "./commands/eject.ts";
import { addFix } from "./commands/fix.ts";
import { addDev } from "./commands/dev.ts";
import { addVerify } from "./commands/verify.ts";
import { addBench } from "./commands/bench.ts";
import { addSql } from "./commands/sql.ts";
import { addDb } from "./commands/db.ts";

const COMMANDS = [
  addBuild,
  addRun,
  addCheck,
  addFix,
  addEject,
  addDev,
  addVerify,
  addBench,
  addSql,
  addDb,
  addLsp,
  addInit,
  addPassword,
];

/** The whole command line, not yet run. The manual's list of commands is made from it. */
export function createProgram(): Command {
  const { description, version } = JSON.parse(fs.readFileSync(path.join(packageRoot, "package.json"), "utf8"));
  const program = new Command("atpc").description(description).version(version).exitOverride();
  program.showHelpAfterError("Add --help to see the usage.");
  for (const add of COMMANDS) add(program);
  return program;
}
