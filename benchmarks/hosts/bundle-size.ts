import fs from "node:fs";
import path from "node:path";
import { buildHello } from "./sites.ts";

/** The bytes of every script that is uploaded for a page that greets by a request field, uncompressed. */
export async function measureWorkersBundle(): Promise<number> {
  const out = await buildHello("workers");
  const scripts = fs.readdirSync(out, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".mjs"));
  return scripts.reduce((sum, name) => sum + fs.statSync(path.join(out, name)).size, 0);
}
