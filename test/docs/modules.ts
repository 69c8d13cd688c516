// Samples in JavaScript and TypeScript that are whole modules.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { build } from "../../compiler/index.ts";
import { refresh } from "../../compiler/package/dist.js";
import { packageRoot } from "../../compiler/package/root.ts";
import { reservePort } from "../support/ports.ts";
import { node } from "../support/processes.ts";
import type { Stage } from "./stages.ts";

type Module = Stage["samples"][number];

/** Makes what the modules import: atpc's own `dist/`, and the site's. */
export async function prepareModules({ root }: Stage, modules: Module[]): Promise<void> {
  const text = modules.map((module) => module.text).join("\n");
  if (/["']atpc[/"']|\.atp["'];/.test(text))
    assert.ok(refresh(packageRoot, "program") && refresh(packageRoot, "types"));
  if (text.includes("dist/site.mjs")) assert.ok((await build(root)).summary);
}

export function checkTypes({ folder }: Stage, modules: Module[]): void {
  const files = modules.filter(({ language }) => language === "ts").map(({ file }) => file);
  if (files.length === 0) return;
  const types = ["node", ...(modules.some(({ text }) => /\.atp["'];/.test(text)) ? ["atpc/pages"] : [])];
  const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, allowImportingTsExtensions: true };
  const project = { compilerOptions: { ...compilerOptions, module: "preserve", target: "es2023", types }, files };
  fs.writeFileSync(path.join(folder, "samples.json"), JSON.stringify(project));
  const { status, stdout } = node(folder, [
    path.join(packageRoot, "node_modules/typescript/bin/tsc"),
    "-p",
    "samples.json",
  ]);
  assert.equal(status, 0, stdout);
}

/** Gives what the module prints or, if it is a server, what it answers. */
export async function runModule({ folder }: Stage, { file, marks }: Module): Promise<string> {
  const args = [...(file!.endsWith("ts") ? ["--import=tsx"] : []), file!];
  if (!marks.serves)
    return (await promisify(execFile)(process.execPath, args, { cwd: folder, env: {}, timeout: 300_000 })).stdout;
  using reserved = await reservePort();
  const env = { PORT: String(reserved.port) };
  const server = spawn(process.execPath, args, {
    cwd: folder,
    env,
    stdio: ["ignore", "ignore", "inherit"],
    timeout: 300_000,
  });
  try {
    while (server.exitCode === null && server.signalCode === null) {
      const response = await fetch(`http://127.0.0.1:${reserved.port}${marks.serves}`).catch(() => setTimeout(100));
      if (response) return await response.text();
    }
    assert.fail("the server ended without answering");
  } finally {
    server.kill();
  }
}
