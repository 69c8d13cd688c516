import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { admit } from "../../../runtime/request/admit.ts";
import { readMultipart } from "../../../runtime/request/multipart.ts";
import type { PageRunner } from "../../../runtime/site/runner.ts";
import { takeBody, textReply } from "../../../runtime/support/reply.ts";
import { createCompiledSite } from "../../build/compiled-site.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import { createInterpretedSite } from "../../interpret/index.ts";
import type { Pins } from "../../interpret/pin.ts";
import type { Site } from "../../site/site.ts";
import { type Answer, answerOf } from "./answer.ts";
import { type Permissions, scratchEnvironment } from "./scratch.ts";
import { Trace } from "./trace.ts";
import type { RoutedVisit } from "./visit.ts";

/** One of the two things that are compared. */
export interface Side {
  label: string;
  answer(request: RoutedVisit): Promise<Answer>;
  /** Absent for the old site. */
  runner?: PageRunner;
}

/** Each side that runs here has its own database, data folder and globals module. */
export interface Sides {
  expected: Side;
  actual: Side;
  /** Those that compiled. */
  pages: string[];
  close(): Promise<void>;
}

export interface SideOptions extends Permissions {
  /** What the compiled site is compared with. */
  reference: "interpreted" | "unescaped" | Side;
  pins?: Pins;
  /** Whether to learn which line wrote what, which slows the pages. */
  isTraced?: boolean;
}

export async function openSides(site: Site, options: SideOptions, report: Report): Promise<Sides> {
  const { reference, pins } = options;
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "atpc-"));
  const remove = (): void => fs.rmSync(scratch, { recursive: true, force: true });
  process.once("exit", remove);
  const rewind = (): void => void pins?.state?.fill(pins.seed);
  const optionsFor = (mode: string) => {
    // A module may draw a secret as it loads.
    rewind();
    const env = scratchEnvironment(site, path.join(scratch, mode), options);
    return { env, log() {}, onDiagnostics: (diagnostics: Report["all"]) => report.add(...diagnostics) };
  };
  const escaping = (escape: "auto" | "none"): Site => ({ ...site, config: { ...site.config, escape } });
  let trace: Trace | undefined;
  const compiled = await createCompiledSite(reference === "unescaped" ? escaping("auto") : site, {
    ...optionsFor("compiled"),
    watch: options.isTraced ? (page) => (trace = new Trace(site)).watch(page) : undefined,
  });
  const pages = new Set(compiled.pages);

  const sideOf = (label: string, runner: PageRunner): Side => ({
    label,
    runner,
    async answer({ page, incoming }) {
      if (!pages.has(page)) return answerOf(textReply(404, "Not Found"));
      trace = undefined;
      rewind();
      const reply = admit(incoming, site.config.limits, readMultipart) ?? (await runner.run(page, incoming));
      return { ...answerOf({ ...reply, body: takeBody(reply), lender: undefined }), trace };
    },
  });
  const expected =
    reference === "interpreted"
      ? sideOf(reference, await interpret(site, compiled.pages, { ...optionsFor(reference), pins, threads: 1 }))
      : reference === "unescaped"
        ? sideOf(reference, await createCompiledSite(escaping("none"), optionsFor(reference)))
        : reference;
  return {
    expected,
    actual: sideOf(reference === "unescaped" ? "escaped" : "compiled", compiled),
    pages: compiled.pages,
    async close() {
      await compiled.close();
      await expected.runner?.close();
      process.off("exit", remove);
      remove();
    },
  };
}

/** An ejected page whose ATP is gone runs compiled on this side too, so that a visit can go through it. */
async function interpret(
  site: Site,
  pages: readonly string[],
  options: Parameters<typeof createInterpretedSite>[1],
): Promise<PageRunner> {
  const interpreted = await createInterpretedSite(site, options);
  const gone = pages.filter((name) => site.find(name) !== name);
  if (gone.length === 0) return interpreted;
  const compiled = await createCompiledSite(site, { ...options, pages: gone });
  return {
    run: (name, incoming) => (gone.includes(name) ? compiled : interpreted).run(name, incoming),
    close: async () => void (await Promise.all([interpreted.close(), compiled.close()])),
  };
}
