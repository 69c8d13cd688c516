import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

/** The folder of atpc itself, which holds `runtime/` and `templates/`. This code runs from there or from `dist/`. */
export const packageRoot: string = findPackageRoot();

function findPackageRoot(): string {
  for (let folder = path.dirname(fileURLToPath(import.meta.url)); ; folder = path.dirname(folder)) {
    if (fs.existsSync(path.join(folder, "package.json"))) return folder;
    if (folder === path.dirname(folder)) throw new Error("atpc's package.json is missing");
  }
}
