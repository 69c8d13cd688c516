// `npm install` and `npm pack` run this, and so does each `npx atpc` in a checkout, where another atpc may be running.
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { refresh } from "./dist.js";

const root = fileURLToPath(new URL("../../", import.meta.url));
// A running atpc may yet load the chunks of an earlier build, so they are removed only to keep them out of a package.
if (["pack", "publish"].includes(process.env.npm_command ?? ""))
  fs.rmSync(`${root}dist`, { recursive: true, force: true });
if (!refresh(root, "program") || !refresh(root, "types")) process.exitCode = 1;
