import { CommanderError } from "commander";
import { UsageError } from "../diagnostics/usage-error.ts";
import { createProgram } from "./program.ts";
import { SITE_HAS_ERRORS, WRONG_USAGE } from "./terminal.ts";

// As in `atpc run big.atp | head`.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

try {
  await createProgram().parseAsync();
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
