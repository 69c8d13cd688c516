import { type Reply, takeBody } from "../../../runtime/support/reply.ts";
import type { PageRunner } from "../../../runtime/site/runner.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import type { BothModes } from "./both-modes.ts";
import { findVisits } from "./follow.ts";
import { formatVisit, type RoutedVisit, routeVisit, type Visit, visitToPage } from "./visit.ts";

export interface Stop extends RoutedVisit {
  compiled: Reply;
  interpreted: Reply;
}

/** A list of a thousand accounts has a thousand links to one page, and a calendar's links have no end. */
const MOST_OF_A_KIND = 3;
const MOST_FOR_A_PAGE = 25;

/**
 * Makes the same requests of both modes, one at a time, keeping cookies as a browser would. Without `listed`, it asks
 * for every page, then follows the links and sends the forms that it finds.
 */
export async function* tour(modes: BothModes, listed?: readonly Visit[]): AsyncGenerator<Stop> {
  const stray = listed?.find((visit) => !routeVisit(modes, visit, ""));
  if (stray) throw new UsageError(`no page answers ${formatVisit(stray)}; correct the file of requests`);
  const queue = listed ? [...listed] : modes.pages.map(visitToPage);
  const isWanted = createSieve();
  const cookies = new Map<string, string>();
  for (const visit of queue) {
    const routed = routeVisit(modes, visit, [...cookies.values()].join("; "));
    if (!routed || !(listed || isWanted(routed))) continue;
    const interpreted = await run(modes, modes.interpreted, routed);
    const compiled = await run(modes, modes.compiled, routed);
    keepCookies(interpreted, cookies);
    if (!listed) for (const next of findVisits(visit, interpreted)) queue.push(next);
    yield { ...routed, compiled, interpreted };
  }
}

async function run({ pins }: BothModes, runner: PageRunner, { page, incoming }: RoutedVisit): Promise<Reply> {
  if (pins?.state) pins.state[0] = pins.seed;
  const reply = await runner.run(page, incoming);
  return { ...reply, body: takeBody(reply), lender: undefined };
}

/** Requests are of a kind when they have the same page, method and field names. */
function createSieve(): (routed: RoutedVisit) => boolean {
  const counts = new Map<string, number>();
  return ({ visit, page, incoming }) => {
    const names = [...new URLSearchParams(`${incoming.query}&${visit.form ?? ""}`).keys()];
    const limits: [key: string, most: number][] = [
      [`request ${incoming.method} ${page}${incoming.pathInfo}?${incoming.query} ${visit.form}`, 1],
      [`kind ${incoming.method} ${page} ${names.join()}`, MOST_OF_A_KIND],
      [`page ${page}`, MOST_FOR_A_PAGE],
    ];
    if (limits.some(([key, most]) => (counts.get(key) ?? 0) >= most)) return false;
    for (const [key] of limits) counts.set(key, (counts.get(key) ?? 0) + 1);
    return true;
  };
}

function keepCookies({ headers }: Reply, cookies: Map<string, string>): void {
  for (let i = 0; i < headers.length; i += 2) {
    if (headers[i].toLowerCase() !== "set-cookie") continue;
    const [pair] = headers[i + 1].split(";");
    cookies.set(pair.split("=")[0], pair);
  }
}
