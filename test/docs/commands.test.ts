import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import type { Command } from "commander";
import { createProgram } from "../../compiler/cli/program.ts";
import { packageRoot } from "../../compiler/package/root.ts";
import { docs } from "./manual.ts";
import { commandsIn } from "./shell.ts";

const { scripts } = JSON.parse(fs.readFileSync(path.join(packageRoot, "package.json"), "utf8"));

/** What the command line would say is wrong. Running text may leave out a command's arguments and a flag's value. */
function faultOf(args: string[], isWhole: boolean): string | undefined {
  const program = createProgram();
  const disarm = (command: Command): void => {
    command.exitOverride().configureOutput({ writeOut() {}, writeErr() {} });
    if (command.commands.length === 0) command.action(() => {});
    command.commands.forEach(disarm);
  };
  disarm(program);
  try {
    program.parse(args, { from: "user" });
    return undefined;
  } catch (error) {
    const { code, exitCode, message } = error as { code: string; exitCode: number; message: string };
    return exitCode === 0 || (!isWhole && !/unknown(Command|Option)/.test(code)) ? undefined : message;
  }
}

test("a misspelt command or flag is noticed", () => {
  assert.match(faultOf(["biuld"], false)!, /unknown command/);
  assert.match(faultOf(["db", "dump", "--all"], false)!, /unknown option/);
  assert.match(faultOf(["run"], true)!, /missing required argument/);
  assert.deepEqual(commandsIn("A=1 npx atpc db dump > a.sql && ls # all"), [["atpc", "db", "dump"], ["ls"]]);
});

for (const { name, samples, tokens, text } of docs) {
  test(`${name} names real commands and flags`, () => {
    const whole = samples.filter(({ language }) => language === "sh").flatMap((sample) => commandsIn(sample.text));
    const mentioned = tokens.flatMap((token) => (token.type === "codespan" ? commandsIn(token.text) : []));
    const faults = [...whole, ...mentioned].flatMap((words) => {
      const [program, ...args] = words;
      const isScript = program === "npm" && args[0] === "run" && !text.includes(`"${args[1]}":`);
      if (isScript && !(args[1] in scripts)) return `${words.join(" ")}: there is no such script`;
      const fault = program === "atpc" && faultOf(args, whole.includes(words));
      return fault ? `${words.join(" ")}: ${fault}` : [];
    });
    assert.deepEqual(faults, []);
  });
}
