import type { Awaitable } from "../../runtime/support/awaitable.ts";
import { loadData, type Workload } from "../workloads/index.ts";
import { PEERS } from "./peers.ts";

/** Renders the workload's next data to UTF-8. The bytes are good until the next call. */
export type Render = () => Awaitable<Uint8Array>;

export interface Engine {
  label: string;
  role: "compiled" | "peer" | "interpreted" | "other";
  /** Each loads its own modules, so that a process holds one engine alone. */
  prepare(workload: Workload): Promise<Render>;
}

export const LENT = "atpc, buffer lent";
export const LIBRARY = "atpc, site.render";
export const ALLOCATING = "Concatenation, new buffer";
export const REUSED = "Interpreted, reused context";
export const FRESH = "Interpreted, fresh context";

const compiled = () => import("./compiled.ts");
const interpreted = () => import("./interpreted.ts");

export const ENGINES: readonly Engine[] = [
  { label: LENT, role: "compiled", prepare: async (workload) => (await compiled()).prepareLent(workload) },
  { label: LIBRARY, role: "compiled", prepare: async (workload) => (await compiled()).prepareLibrary(workload) },
  ...Object.keys(PEERS).map((label): Engine => ({
    label,
    role: "peer",
    prepare: (workload) => preparePeer(label, workload, reusedBuffer()),
  })),
  { label: ALLOCATING, role: "other", prepare: (workload) => preparePeer("Concatenation", workload) },
  {
    label: REUSED,
    role: "interpreted",
    prepare: async (workload) => (await interpreted()).prepare(workload, "reused"),
  },
  { label: FRESH, role: "interpreted", prepare: async (workload) => (await interpreted()).prepare(workload, "fresh") },
];

type Encode = (html: string) => Uint8Array;

export async function preparePeer(
  label: string,
  workload: Workload,
  encode: Encode = Buffer.from,
): Promise<() => Uint8Array> {
  const [render, nextData] = [await PEERS[label](workload.template), await loadData(workload)];
  return () => encode(render(nextData()));
}

/** As atpc has it: the bytes go into one buffer, render after render. */
function reusedBuffer(): Encode {
  const buffer = Buffer.alloc(8 * 1024 * 1024);
  return (html) => new Uint8Array(buffer.buffer, 0, buffer.write(html));
}
