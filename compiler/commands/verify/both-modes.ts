import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Guard } from "../../../runtime/site/guard.ts";
import { Router } from "../../../runtime/site/router.ts";
import type { PageRunner } from "../../../runtime/site/runner.ts";
import { createCompiledSite } from "../../build/compiled-site.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import { createInterpretedSite } from "../../interpret/index.ts";
import type { Pins } from "../../interpret/pin.ts";
import type { Site } from "../../site/site.ts";
import { type Permissions, scratchEnvironment } from "./scratch.ts";
import type { Entrance } from "./visit.ts";

/** A site twice over. Each copy has its own database, data folder and globals module. */
export interface BothModes extends Entrance {
  compiled: PageRunner;
  interpreted: PageRunner;
  /** Those that compiled. */
  pages: string[];
  pins: Pins | undefined;
  close(): Promise<void>;
}

export async function openBothModes(
  site: Site,
  options: Permissions & { pins?: Pins; user?: string },
  report: Report,
): Promise<BothModes> {
  const { pins, user } = options;
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "atpc-"));
  const remove = (): void => fs.rmSync(scratch, { recursive: true, force: true });
  process.once("exit", remove);
  const optionsFor = (mode: string) => ({
    env: scratchEnvironment(site, path.join(scratch, mode), options),
    log() {},
    onDiagnostics: (diagnostics: Report["all"]) => report.add(...diagnostics),
  });
  const compiled = await createCompiledSite(site, optionsFor("compiled"));
  const { pages } = compiled;
  const interpreted = await createInterpretedSite(site, { ...optionsFor("interpreted"), pins, threads: 1 });
  const indexes = site.config.extensions.map((extension) => `index${extension}`);
  return {
    compiled,
    interpreted,
    pages,
    router: new Router({ pages: Object.fromEntries(pages.map((name) => [name, true])), files: {}, indexes }),
    guard: new Guard(site.config.paths, { env: process.env, log() {} }),
    user,
    pins,
    async close() {
      await compiled.close();
      await interpreted.close();
      process.off("exit", remove);
      remove();
    },
  };
}
