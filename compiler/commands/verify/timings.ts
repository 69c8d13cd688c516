import { type Answer, redirectOf } from "./answer.ts";
import { measure, type Timing } from "./measure.ts";
import type { Sides } from "./sides.ts";
import type { Stop } from "./tour.ts";
import { formatVisit, methodOf } from "./visit.ts";

/** From the least worth timing to the most. */
const OUTCOMES = ["failure", "error", "redirect", "page"] as const;

/** This is what `--format json` writes. */
export interface Row {
  request: string;
  page: string;
  status: number;
  bytes: number;
  outcome: (typeof OUTCOMES)[number];
  /** Why the row says nothing of a page. */
  note?: string;
  timing?: Timing;
}

/** Times each request that the user listed, or else the most telling one of each page. */
export async function* timeStops(
  stops: AsyncIterable<Stop>,
  sides: Sides,
  isListed: boolean,
  seconds: number,
): AsyncGenerator<Row> {
  const seen = new Set<string>();
  const later = new Map<string, Stop>();
  for await (const stop of stops) {
    const key = isListed ? `${formatVisit(stop.visit)} ${stop.actual.answer.status}` : stop.page;
    // A GET is timed before the visitor signs out. A POST waits, since its repeats would change what later pages show.
    if (isListed && methodOf(stop.visit) === "GET") {
      if (!seen.has(key)) yield await timeStop(stop, sides, seconds);
      seen.add(key);
    } else if (!later.has(key) || isMoreTelling(stop, later.get(key)!)) later.set(key, stop);
  }
  for (const stop of later.values()) yield await timeStop(stop, sides, seconds);
}

/** Geometric, and of real pages only. */
export function meanRatioOf(rows: readonly Row[]): number | undefined {
  const logs = rows.flatMap(({ outcome, timing }) => (outcome === "page" && timing ? Math.log(timing.ratio) : []));
  return logs.length === 0 ? undefined : Math.exp(logs.reduce((sum, log) => sum + log) / logs.length);
}

async function timeStop(stop: Stop, sides: Sides, seconds: number): Promise<Row> {
  const { answer } = stop.actual;
  const row = { request: formatVisit(stop.visit), page: stop.page, status: answer.status, bytes: answer.body.length };
  const untimed = (reason: string): Row => ({ ...row, outcome: "failure", note: `not timed: ${reason}` });
  const failure = answer.failure ?? stop.expected.answer.failure;
  if (failure) return untimed(`${failure.position}: ${failure.message}`);
  if (stop.expected.answer.status !== answer.status) return untimed("the two modes give different statuses");
  const timing = await measure(sides, stop, seconds);
  if (!timing) return untimed("it fails or changes its status when repeated");
  const outcome = outcomeOf(answer);
  const note =
    outcome === "redirect" ? `only a redirect, to ${redirectOf(answer)}` : `only an error, status ${answer.status}`;
  return { ...row, outcome, note: outcome === "page" ? undefined : note, timing };
}

function outcomeOf(answer: Answer): Row["outcome"] {
  if (answer.failure) return "failure";
  return answer.status >= 400 ? "error" : redirectOf(answer) === undefined ? "page" : "redirect";
}

/** A page beats a redirect or an error, a GET beats a POST, which may pile up rows, and then the longer reply wins. */
function isMoreTelling(one: Stop, other: Stop): boolean {
  const rank = ({ actual, visit }: Stop): number =>
    OUTCOMES.indexOf(outcomeOf(actual.answer)) * 2 + Number(methodOf(visit) === "GET");
  return (rank(one) - rank(other) || one.actual.answer.body.length - other.actual.answer.body.length) > 0;
}
