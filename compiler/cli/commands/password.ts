import type { Command } from "commander";
import { hashPassword, WORKERS_MOST_ITERATIONS } from "../../../runtime/site/password.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";

export function addPassword(program: Command): void {
  program
    .command("password")
    .description('hash a password, typed or from stdin, for "paths" in atp.config.json')
    .argument("[user]", "print user:hash, as usersFrom wants it, and not the hash alone")
    .option(
      "--iterations <count>",
      "the hash's cost; Workers accepts no more than the default",
      `${WORKERS_MOST_ITERATIONS}`,
    )
    .action(printHash);
}

async function printHash(user: string | undefined, { iterations }: { iterations: string }): Promise<void> {
  if (user !== undefined && !/^[^:,\s]+$/.test(user))
    throw new UsageError("a user's name has no colon, comma or blank");
  const password = process.stdin.isTTY ? await askTwice() : await readPiped();
  if (!password) throw new UsageError("the password is empty; type one, or pipe it to stdin");
  if (/[\r\n]/.test(password)) throw new UsageError("the password has more than one line, which no browser can send");
  const hash = await hashPassword(password, Number(iterations)).catch((error: RangeError) => {
    throw new UsageError(error.message);
  });
  console.log(user ? `${user}:${hash}` : hash);
}

async function readPiped(): Promise<string> {
  const { text } = await import("node:stream/consumers");
  return (await text(process.stdin)).replace(/\r?\n$/, "");
}

async function askTwice(): Promise<string> {
  const { createInterface } = await import("node:readline");
  // With no output, what is typed is not shown.
  const terminal = createInterface({ input: process.stdin, terminal: true, historySize: 0 });
  const lines = terminal[Symbol.asyncIterator]();
  async function ask(prompt: string): Promise<string> {
    process.stderr.write(prompt);
    const { value = "" } = await lines.next();
    process.stderr.write("\n");
    return value;
  }
  try {
    const password = await ask("Password: ");
    if (password && (await ask("Again: ")) !== password) throw new UsageError("the two passwords differ; try again");
    return password;
  } finally {
    terminal.close();
  }
}
