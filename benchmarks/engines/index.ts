import type { Awaitable } from "../../runtime/awaitable.ts";
import type { Workload } from "../workloads/index.ts";

/** Renders the workload's next data to UTF-8. The bytes are good until the next call. */
export type Render = () => Awaitable<Uint8Array>;

export interface Engine {
  label: string;
  role: "compiled" | "peer" | "interpreted";
  /** Each loads its own module, so that a process holds one engine alone. */
  prepare(workload: Workload): Promise<Render>;
}

export const ENGINES: readonly Engine[] = [
  {
    label: "atpc, buffer lent",
    role: "compiled",
    prepare: async (workload) => (await import("./compiled.ts")).prepareLent(workload),
  },
  {
    label: "atpc, buffer copied",
    role: "compiled",
    prepare: async (workload) => (await import("./compiled.ts")).prepareCopied(workload),
  },
  { label: "Pug", role: "peer", prepare: async (workload) => (await import("./pug.ts")).prepare(workload) },
  { label: "Eta", role: "peer", prepare: async (workload) => (await import("./eta.ts")).prepare(workload) },
  {
    label: "interpreted, reused context",
    role: "interpreted",
    prepare: async (workload) => (await import("./interpreted.ts")).prepare(workload, "reused"),
  },
  {
    label: "interpreted, fresh context",
    role: "interpreted",
    prepare: async (workload) => (await import("./interpreted.ts")).prepare(workload, "fresh"),
  },
];
