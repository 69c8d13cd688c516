import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export type Files = Record<string, string | Uint8Array>;

let scratch: string | undefined;

/** A new folder with these files, removed when the process ends. */
export function makeFolder(files: Files = {}): string {
  if (!scratch) {
    const parent = (scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "atpc-test-"))));
    process.on("exit", () => fs.rmSync(parent, { recursive: true, force: true }));
  }
  const folder = fs.mkdtempSync(path.join(scratch, "site-"));
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
}

/** Every file under a folder, with one character for each byte. */
export function readFolder(folder: string): Record<string, string> {
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
  const files = names.filter((name) => fs.statSync(path.join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(path.join(folder, name), "latin1")]));
}
