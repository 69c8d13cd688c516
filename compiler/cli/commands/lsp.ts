import type { Command } from "commander";

export function addLsp(program: Command): void {
  // tsc starts this one, as package.json tells it to.
  program.command("content-mapper", { hidden: true }).action(async () => {
    const { serveContentMapper } = await import("../../commands/editor/content-mapper.ts");
    serveContentMapper();
  });
}
