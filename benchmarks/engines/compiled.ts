import path from "node:path";
import { pathToFileURL } from "node:url";
import { createCompiledSite } from "../../compiler/build/compiled-site.ts";
import { build } from "../../compiler/index.ts";
import { after } from "../../runtime/support/awaitable.ts";
import type { Reply } from "../../runtime/support/reply.ts";
import type { Workload } from "../workloads/index.ts";
import type { Render } from "./index.ts";
import { INCOMING, PAGE, refuseErrors, siteOf } from "./site.ts";

/** As a host has it: the buffer goes back to the pool once it is sent, which here is before the next render. */
export async function prepareLent(workload: Workload): Promise<Render> {
  const runner = await createCompiledSite(siteOf(workload), { onDiagnostics: refuseErrors });
  let last: Reply | undefined;
  const borrow = (reply: Reply): Uint8Array => (last = reply).body;
  return () => {
    last?.lender?.release();
    return after(runner.run(PAGE, INCOMING), borrow);
  };
}

/** Gives the built folder. */
export async function buildWorkload(workload: Workload): Promise<string> {
  const { root } = siteOf(workload);
  const { summary, diagnostics } = await build(root);
  if (!summary) throw new Error(diagnostics[0].text);
  return path.join(root, "dist");
}

/** As a program that embeds a built site has it: routing, a promise and a copy. */
export async function prepareLibrary(workload: Workload): Promise<Render> {
  const site = (await import(pathToFileURL(path.join(await buildWorkload(workload), "site.mjs")).href)).default;
  return () => site.render(INCOMING.scriptName);
}
