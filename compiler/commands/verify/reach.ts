// How much of a site a tour really ran. Two sides that both send every visitor to the sign-in page agree on nothing.
import { redirectOf } from "./answer.ts";
import type { Stop } from "./tour.ts";
import { formatOrigin } from "./trace.ts";
import { methodOf } from "./visit.ts";

/** From the least that is learned of a page to the most. */
const ENDINGS = [
  "not asked for",
  "only failed",
  "only gave an error",
  "only redirected",
  "only quit early",
  "ran to its end",
] as const;

export interface Reached {
  ending: (typeof ENDINGS)[number];
  detail: string;
}

export class Reach {
  /** The furthest that each page got. */
  readonly pages: Map<string, Reached>;
  readonly #isListed: boolean;

  constructor(pages: readonly string[], isListed: boolean) {
    this.pages = new Map(pages.map((page) => [page, { ending: "not asked for", detail: "" }]));
    this.#isListed = isListed;
  }

  note(stop: Stop): void {
    const known = this.pages.get(stop.page);
    const reached = this.#judge(stop);
    if (known && ENDINGS.indexOf(reached.ending) > ENDINGS.indexOf(known.ending)) this.pages.set(stop.page, reached);
  }

  count(ending: Reached["ending"]): number {
    return [...this.pages.values()].filter((each) => each.ending === ending).length;
  }

  /** The pages that fell short, grouped by how. */
  shortfalls(): (Reached & { pages: string[] })[] {
    const groups = new Map<string, Reached & { pages: string[] }>();
    for (const [page, reached] of this.pages) {
      if (reached.ending === "ran to its end") continue;
      const key = `${reached.ending} ${reached.detail}`;
      (groups.get(key) ?? groups.set(key, { ...reached, pages: [] }).get(key)!).pages.push(page);
    }
    return [...groups.values()].sort((a, b) => b.pages.length - a.pages.length);
  }

  #judge({ visit, page, actual: { answer } }: Stop): Reached {
    const { failure, status, trace } = answer;
    if (failure) return { ending: "only failed", detail: `with ${failure.message}` };
    if (status >= 400) return { ending: "only gave an error", detail: `status ${status}` };
    const quit = trace?.quitOf(page);
    const location = redirectOf(answer);
    if (location !== undefined) {
      // A form's page has done its work when it redirects. A sign-in check does so earlier, mostly from an include.
      const isDone = !quit || quit.isAtEnd || (this.#isListed && quit.origin?.file === page);
      if (methodOf(visit) === "GET" || !isDone)
        return { ending: "only redirected", detail: `to ${location.split("?")[0]}` };
    } else if (quit && !quit.isAtEnd) {
      return { ending: "only quit early", detail: quit.origin ? `at ${formatOrigin(quit.origin)}` : "" };
    }
    return { ending: "ran to its end", detail: "" };
  }
}
