// npm run docs: writes the parts of the manual that the code knows.
import fs from "node:fs";
import path from "node:path";
import { packageRoot } from "../../compiler/package/root.ts";
import { withGenerated } from "./generated.ts";
import { docs } from "./manual.ts";

for (const { name, text } of docs) {
  const current = await withGenerated(text);
  if (current === text) continue;
  fs.writeFileSync(path.join(packageRoot, name), current);
  console.log(`wrote ${name}`);
}
