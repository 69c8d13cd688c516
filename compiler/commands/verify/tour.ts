import type { Pins } from "../../interpret/pin.ts";
import type { Answer } from "./answer.ts";
import { findVisits } from "./follow.ts";
import type { Masks } from "./masks.ts";
import type { Plan } from "./plan.ts";
import type { Side, Sides } from "./sides.ts";
import { methodOf, type RoutedVisit, routeVisit, urlOf, type Visit, visitToPage } from "./visit.ts";
import { Visitor } from "./visitor.ts";

/** A request as one side got it, with that side's cookies and tokens. */
export interface Exchange {
  request: RoutedVisit;
  answer: Answer;
}

export interface Stop {
  visit: Visit;
  page: string;
  url: string;
  expected: Exchange;
  actual: Exchange;
}

export interface TourRules {
  masks: Masks;
  pins?: Pins;
  /** If set, it gets every request but a GET, and none of those is made. */
  withhold?(visit: Visit): void;
}

/** A list of a thousand accounts has a thousand links to one page, and a calendar's links have no end. */
const MOST_OF_A_KIND = 3;
const MOST_FOR_A_PAGE = 25;

/**
 * Makes the same requests of both sides, one at a time, as a browser would. Unless the plan lists them, it asks for
 * every page, then follows the links and sends the forms that it finds.
 */
export async function* tour(sides: Sides, { entrance, listed }: Plan, rules: TourRules): AsyncGenerator<Stop> {
  const { masks, pins, withhold } = rules;
  const queue = listed ? [...listed] : sides.pages.map(visitToPage);
  const isWanted = createSieve();
  const visitors = new Map([sides.expected, sides.actual].map((side) => [side, new Visitor(entrance, masks)]));

  async function ask(side: Side, routed: RoutedVisit, leading: Answer | undefined): Promise<Exchange> {
    const visitor = visitors.get(side)!;
    const request = visitor.prepare(routed.visit) ?? routed;
    const answer = await side.answer(request);
    visitor.note(answer, leading ?? answer);
    return { request, answer };
  }

  for (const visit of queue) {
    const routed = routeVisit(entrance, visit);
    if (!routed || !(listed || isWanted(routed))) continue;
    if (withhold && methodOf(visit) !== "GET") {
      withhold(visit);
      continue;
    }
    if (pins) {
      // Each request draws other numbers, or a site would give two forms the same reference.
      pins.seed++;
      // The old site's clock cannot be stopped, so ours is set by it.
      if (!sides.expected.runner)
        pins.now = visit.recorded?.time ?? Math.floor(performance.timeOrigin + performance.now());
    }
    const expected = await ask(sides.expected, routed, visit.recorded?.answer);
    const actual = await ask(sides.actual, routed, visit.recorded?.answer ?? expected.answer);
    if (!listed) for (const next of findVisits(visit, expected.answer, entrance.base)) queue.push(next);
    yield { visit, page: routed.page, url: urlOf(visit, entrance.base), expected, actual };
  }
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
