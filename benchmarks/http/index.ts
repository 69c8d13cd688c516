import path from "node:path";
import { buildWorkload } from "../engines/compiled.ts";
import type { Spread } from "../rounds.ts";
import type { Workload } from "../workloads/index.ts";
import { measureCpu, startServer } from "./cpu.ts";

/** For the built site's own server, and then for each rival. */
export async function measureHttp(workload: Workload, rivals: readonly string[], rounds: number): Promise<Spread[]> {
  const built = await buildWorkload(workload);
  const servers = await Promise.all([
    startServer(path.join(built, "index.mjs")),
    ...rivals.map((label) => startServer(new URL("server-process.ts", import.meta.url), [label, workload.name])),
  ]);
  return measureCpu(servers, { head: "GET /page.atp HTTP/1.1", end: "</main>" }, rounds);
}
