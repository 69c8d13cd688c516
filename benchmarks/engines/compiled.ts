import { createCompiledSite } from "../../compiler/build/compiled-site.ts";
import { after } from "../../runtime/awaitable.ts";
import { type Reply, takeBody } from "../../runtime/reply.ts";
import type { Workload } from "../workloads/index.ts";
import type { Render } from "./index.ts";
import { INCOMING, PAGE, refuseDiagnostics, siteOf } from "./site.ts";

/** As a host has it: the buffer goes back to the pool once it is sent, which here is before the next render. */
export async function prepareLent(workload: Workload): Promise<Render> {
  const runner = await createCompiledSite(siteOf(workload), { onDiagnostics: refuseDiagnostics });
  let last: Reply | undefined;
  const borrow = (reply: Reply): Uint8Array => (last = reply).body;
  return () => {
    last?.lender?.release();
    return after(runner.run(PAGE, INCOMING), borrow);
  };
}

export async function prepareCopied(workload: Workload): Promise<Render> {
  const runner = await createCompiledSite(siteOf(workload), { onDiagnostics: refuseDiagnostics });
  return () => after(runner.run(PAGE, INCOMING), takeBody);
}
