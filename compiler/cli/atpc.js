#!/usr/bin/env node
import { fileURLToPath } from "node:url";
import { refresh } from "../package/dist.js";

const root = new URL("../../", import.meta.url);
if (refresh(fileURLToPath(root), "program")) await import(new URL("dist/cli.js", root).href);
else process.exitCode = 1;
