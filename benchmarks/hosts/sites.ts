import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { build, type TargetName } from "../../compiler/index.ts";

export const HELLO = "<!DOCTYPE html>\n<title>Hello</title>\n<p>Hello, `atp.request.name`!</p>\n";

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "atpc-bench-"));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

export function writeFolder(files: Record<string, string>): string {
  const folder = fs.mkdtempSync(path.join(scratch, "site-"));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  return folder;
}

/** Builds the hello page as `index.atp`, among as many others as make up the count. Gives the output folder. */
export async function buildHello(target: TargetName, pages = 1): Promise<string> {
  const others = Array.from({ length: pages - 1 }, (_, i) => [`page-${i}.atp`, `${HELLO}<p>Page ${i}`]);
  return buildFiles(target, { "index.atp": HELLO, ...Object.fromEntries(others) });
}

export async function buildFiles(target: TargetName, files: Record<string, string>): Promise<string> {
  const site = writeFolder(files);
  const { summary, diagnostics } = await build(site, { target });
  if (!summary) throw new Error(diagnostics[0].text);
  return path.join(site, "dist");
}
