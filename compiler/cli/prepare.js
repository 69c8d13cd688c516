// `npm install` and `npm pack` run this.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { emitDeclarations, LIBRARIES, refreshProgram, refreshTypes } from "./dist.js";

const root = fileURLToPath(new URL("../../", import.meta.url));
fs.rmSync(path.join(root, "dist"), { recursive: true, force: true });
if (await refreshProgram(root)) {
  refreshTypes(root);
  const types = path.join(root, "dist/types");
  emitDeclarations(
    Object.values(LIBRARIES).map((file) => path.join(root, file)),
    root,
    types,
  );
  // It holds this machine's paths.
  fs.rmSync(path.join(types, "tsconfig.json"));
} else process.exitCode = 1;
