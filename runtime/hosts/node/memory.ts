import { LimitError } from "../../support/errors.ts";

const MB = 1024 * 1024;
/** V8 aborts the process at its own limit. An array that grows needs its old and its new store at once. */
const SHARE_OF_HEAP = 0.6;
/** The most that V8 sets aside for young objects. Its reported limit includes that, but what is kept cannot use it. */
const YOUNG_BYTES = 192 * MB;
/** Before Node 24, an array that outgrows a store of this size aborts the process, however large the heap may be. */
const LARGEST_ARRAY_BYTES = 700 * MB;
const MANY_BUFFER_BYTES = 8 * MB;
/** How far the heap must grow before a collection that cleared a page is repeated. */
const GROWTH_PER_COLLECTION = 1.1;

let tolerated = 1;

/** The error for a page that finds the memory past `limits.memoryBytes`, or near the limit of the heap. */
export function checkMemory(memoryBytes: number): Error | undefined {
  if (measure(memoryBytes).share <= tolerated) return undefined;
  // Much of it may be garbage, such as all that the last runaway left.
  collectGarbage();
  // Buffers are freed in the background, and only the next collection waits for that.
  if (process.getBuiltinModule("node:v8").getHeapStatistics().external_memory > MANY_BUFFER_BYTES) collectGarbage();
  const { share, most } = measure(memoryBytes);
  tolerated = share > 1 ? 1 : Math.max(1, share * GROWTH_PER_COLLECTION);
  if (share <= 1) return undefined;
  return new LimitError(`the page took the server's memory past ${Math.round(most / MB)} MB (limits.memoryBytes)`);
}

/** The limit that is nearest, and the share of it that is used. */
function measure(memoryBytes: number): { share: number; most: number } {
  const v8 = process.getBuiltinModule("node:v8");
  const { used_heap_size: heap, external_memory: external, heap_size_limit: limit } = v8.getHeapStatistics();
  const safe = SHARE_OF_HEAP * oldBytes(limit);
  const most = memoryBytes > 0 && memoryBytes < safe ? memoryBytes : safe;
  const share = (heap + external) / most;
  if (heap < LARGEST_ARRAY_BYTES || parseInt(process.versions.node) >= 24) return { share, most };
  const large = v8.getHeapSpaceStatistics().find(({ space_name: name }) => name === "large_object_space");
  const largeShare = (large?.space_used_size ?? 0) / LARGEST_ARRAY_BYTES;
  return largeShare > share ? { share: largeShare, most: LARGEST_ARRAY_BYTES } : { share, most };
}

let knownOldBytes: number | undefined;

function oldBytes(heapLimit: number): number {
  if (knownOldBytes) return knownOldBytes;
  const flags = `${process.env.NODE_OPTIONS} ${process.execArgv.join(" ")}`;
  const given = Number(/.*--max[-_]old[-_]space[-_]size=(\d+)/s.exec(flags)?.[1]) * MB;
  return (knownOldBytes = given || Math.max(heapLimit - YOUNG_BYTES, heapLimit / 2));
}

let collector: (() => void) | undefined;

/** Node gives out V8's `gc` only as a global of a context that is made while the flag is set. */
function collectGarbage(): void {
  if (!(collector ??= globalThis.gc)) {
    const { setFlagsFromString } = process.getBuiltinModule("node:v8");
    setFlagsFromString("--expose-gc");
    // Undefined if the watchdog has interrupted these lines to run them itself.
    const exposed = process.getBuiltinModule("node:vm").runInNewContext("globalThis.gc");
    setFlagsFromString("--no-expose-gc");
    collector ??= exposed;
  }
  collector!();
}
