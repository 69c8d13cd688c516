import path from "node:path";
import { build, type TargetName } from "../../compiler/index.ts";
import { scratchFolder } from "../scratch.ts";

export const HELLO = "<!DOCTYPE html>\n<title>Hello</title>\n<p>Hello, `atp.request.name`!</p>\n";

/** Builds the hello page as `index.atp`, among as many others as make up the count. Gives the output folder. */
export async function buildHello(target: TargetName, pages = 1): Promise<string> {
  const others = Array.from({ length: pages - 1 }, (_, i) => [`page-${i}.atp`, `${HELLO}<p>Page ${i}`]);
  return buildFiles(target, { "index.atp": HELLO, ...Object.fromEntries(others) });
}

async function buildFiles(target: TargetName, files: Record<string, string>): Promise<string> {
  const site = scratchFolder(files);
  const { summary, diagnostics } = await build(site, { target });
  if (!summary) throw new Error(diagnostics[0].text);
  return path.join(site, "dist");
}
