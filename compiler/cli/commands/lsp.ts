import type { Command } from "commander";

export function addLsp(program: Command): void {
  program
    .command("lsp")
    .description("serve an editor: diagnostics, completion, hover, definitions and renaming")
    .option("--stdio", "talk on stdin and stdout, which is the only way")
    .option("--clientProcessId <id>", "end when that process does")
    .action(async () => {
      const { serveEditor } = await import("../../commands/editor/lsp/index.ts");
      serveEditor();
    });
  // tsc starts this one, as package.json tells it to.
  program.command("content-mapper", { hidden: true }).action(async () => {
    const { serveContentMapper } = await import("../../commands/editor/content-mapper.ts");
    serveContentMapper();
  });
}
