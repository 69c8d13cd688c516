#!/usr/bin/env node
import { fileURLToPath } from "node:url";
import { refreshProgram } from "../package/dist.js";

const root = new URL("../../", import.meta.url);
if (await refreshProgram(fileURLToPath(root))) await import(new URL("dist/cli.js", root).href);
else process.exitCode = 1;
