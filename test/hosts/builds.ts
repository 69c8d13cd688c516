import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { parse } from "jsonc-parser";

import { build, type TargetName } from "../../compiler/index.ts";
import { makeFolder } from "../support/folders.ts";

/** Builds a site into a folder with nothing else round it. */
export async function buildFor(target: TargetName, site: string): Promise<string> {
  const out = makeFolder();
  const { summary, diagnostics } = await build(site, { target, out });
  assert.ok(summary, diagnostics.map(({ text }) => text).join("\n"));
  return out;
}

export function scriptsIn(out: string): string[] {
  const chunks = fs.readdirSync(path.join(out, "chunks")).map((name) => `chunks/${name}`);
  return ["index.mjs", ...chunks].filter((name) => name.endsWith(".mjs")).map((name) => path.join(out, name));
}

export interface Worker {
  url: string;
  /** Settles once the Worker has logged a match. */
  logged(pattern: RegExp): Promise<void>;
  stop(): Promise<void>;
}

/** Serves a build in workerd on the loopback address, as its own wrangler.jsonc says. */
export async function startWorker(
  out: string,
  bindings: Record<string, string> = {},
  hyperdrives?: Record<string, string>,
): Promise<Worker> {
  const config = parse(fs.readFileSync(path.join(out, "wrangler.jsonc"), "utf8"));
  let log = "";
  const { Miniflare } = await import("miniflare");
  const miniflare = new Miniflare({
    // Else it asks Cloudflare for sample data.
    cf: false,
    host: "127.0.0.1",
    modulesRoot: out,
    modules: scriptsIn(out).map((file) => ({ type: "ESModule", path: file })),
    compatibilityDate: config.compatibility_date,
    compatibilityFlags: config.compatibility_flags,
    bindings,
    hyperdrives,
    assets: {
      directory: path.join(out, config.assets.directory),
      binding: config.assets.binding,
      routerConfig: { has_user_worker: true, invoke_user_worker_ahead_of_assets: config.assets.run_worker_first },
      assetConfig: { html_handling: config.assets.html_handling },
    },
    handleStructuredLogs: ({ message }: { message: string }) => void (log += `${message}\n`),
  });
  return {
    url: (await miniflare.ready).origin,
    async logged(pattern) {
      for (let turn = 0; turn < 1000 && !pattern.test(log); turn++) await new Promise((done) => setTimeout(done, 20));
      assert.match(log, pattern);
    },
    stop: () => miniflare.dispose(),
  };
}
