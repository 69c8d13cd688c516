import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { likelyTypeError, typeError } from "../../diagnostics/catalogue/check.ts";
import { type Diagnostic, Report } from "../../diagnostics/diagnostic.ts";
import { families } from "../../families/index.ts";
import { suppliesOf } from "../../families/supplies.ts";
import { refresh } from "../../package/dist.js";
import { packageRoot } from "../../package/root.ts";
import { listEjected } from "../../site/ejected.ts";
import { nameWithin } from "../../site/files.ts";
import type { Site } from "../../site/site.ts";
import { findingsIn, reword, runTsc } from "./tsc.ts";

/** A package that is not installed, or has no declarations, is the bundler's business. */
const UNRESOLVED = /^(2307|2882|7016)$/;

/** Has tsc check the site's own TypeScript: its globals, its server modules and its ejected pages. */
export async function checkOwnModules(site: Site): Promise<Diagnostic[]> {
  const ejected = listEjected(site);
  const modules = [site.config.globals, ...families.flatMap((family) => family.modules?.(site) ?? []), ...ejected];
  const names = modules.filter((name) => name !== undefined && /\.m?ts$/.test(name) && site.find(name) === name);
  if (names.length === 0) return [];
  // This writes the declarations that server modules import.
  suppliesOf(
    site,
    families.filter((family) => family.modules?.(site).some(Boolean)),
  );
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "atpc-")));
  try {
    const files = names.map((name) => path.join(site.root, name!));
    fs.writeFileSync(path.join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions: optionsOf(), files }));
    return findingsIn(await runTsc(folder)).flatMap(({ file, line, column, code, text }) => {
      const name = nameWithin(site.root, path.resolve(folder, file));
      if (name === undefined || name.includes("node_modules/") || UNRESOLVED.test(code)) return [];
      const source = site.read(name, new Report());
      const span = source.nameAt(source.lineStarts[line - 1] + column - 1);
      return (ejected.includes(name) ? typeError : likelyTypeError)(span, ...reword(text, span));
    });
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

function optionsOf(): object {
  refresh(packageRoot, "types");
  const runtime = path.join(packageRoot, "dist/types/runtime");
  const nodeTypes = createRequire(import.meta.url).resolve("@types/node/package.json");
  return {
    strict: true,
    // A module need not have been written for a strict check.
    noImplicitAny: false,
    useUnknownInCatchVariables: false,
    allowUnreachableCode: true,
    skipLibCheck: true,
    noEmit: true,
    allowJs: true,
    target: "esnext",
    lib: ["esnext", "dom"],
    module: "preserve",
    allowImportingTsExtensions: true,
    types: ["node"],
    typeRoots: [path.dirname(path.dirname(nodeTypes))],
    paths: {
      "atpc/runtime": [path.join(runtime, "index.d.ts")],
      "atpc/runtime/*": [path.join(runtime, "families/*/index.d.ts")],
    },
  };
}
