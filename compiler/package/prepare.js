// `npm install` and `npm pack` run this, and so does each `npx atpc` in a checkout, where another atpc may be running.
import { fileURLToPath } from "node:url";
import { rebuildAll, refreshLibraryTypes, refreshProgram, refreshTypes } from "./dist.js";

const root = fileURLToPath(new URL("../../", import.meta.url));
// A running atpc may yet load the chunks of an earlier build, so they are removed only to keep them out of a package.
if (["pack", "publish"].includes(process.env.npm_command ?? "")) {
  if (!(await rebuildAll(root))) process.exitCode = 1;
} else if (await refreshProgram(root)) {
  refreshTypes(root);
  refreshLibraryTypes(root);
} else process.exitCode = 1;
