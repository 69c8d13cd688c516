import type { Command } from "commander";

export function addSql(_program: Command): void {}
