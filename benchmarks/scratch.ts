import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** A new folder with these files in it, deleted when the process ends. */
export function scratchFolder(files: Record<string, string> = {}): string {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "atpc-bench-"));
  process.setMaxListeners(0).once("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  return folder;
}
