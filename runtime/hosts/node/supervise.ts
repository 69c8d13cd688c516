import { openChannel, tracePage } from "../../page/tracing.ts";
import { type Supervision, supervisionOfThread } from "../../support/supervision.ts";
import { checkMemory } from "./memory.ts";

/** A look at the heap costs as much as a hundred at the clock. */
const MILLISECONDS_PER_MEMORY_CHECK = 2;
/** A page that keeps the thread for less than this has only taken its turn. */
const LEAST_STALL_MILLISECONDS = 100;
const MOST_STALLS = 1000;

/** A time for which the page whose clock began at `start` kept the thread. */
interface Stall {
  start: number;
  from: number;
  to: number;
}

/** Traces the pages of this thread, ends them at the limit of memory, and excuses them the time that others take. */
export function superviseThread(): Supervision {
  const supervision = supervisionOfThread();
  if (supervision.check) return supervision;
  const stalls: Stall[] = [];
  const latest: Stall = { start: 0, from: 0, to: 0 };
  const isLong = ({ from, to }: Stall): boolean => to - from > LEAST_STALL_MILLISECONDS;
  let memoryChecked = 0;
  supervision.check = (start, from, to, memoryBytes) => {
    if (start !== latest.start || from !== latest.to) {
      if (isLong(latest) && stalls.push({ ...latest }) > MOST_STALLS) stalls.shift();
      latest.start = start;
      latest.from = from;
    }
    latest.to = to;
    if (to - start < MILLISECONDS_PER_MEMORY_CHECK || to - memoryChecked < MILLISECONDS_PER_MEMORY_CHECK) return;
    memoryChecked = to;
    return checkMemory(memoryBytes);
  };
  supervision.heldUp = (start) =>
    [...stalls, latest]
      .filter((stall) => stall.start !== start && stall.to > start && isLong(stall))
      .reduce((sum, { from, to }) => sum + to - Math.max(from, start), 0);
  const pages = openChannel("atpc.page")!;
  supervision.trace = (name, page, module, run) =>
    pages.hasSubscribers ? tracePage(pages, name, page, () => run(module, page)) : undefined;
  return supervision;
}
