// `npm install` and `npm pack` run this.
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { refreshProgram, refreshTypes } from "./dist.js";

const root = new URL("../../", import.meta.url);
fs.rmSync(new URL("dist", root), { recursive: true, force: true });
if (await refreshProgram(fileURLToPath(root))) refreshTypes(fileURLToPath(root));
else process.exitCode = 1;
