import { type Answer, cookiesSetBy, nameOfCookie, redirectOf } from "./answer.ts";
import { alignBodies } from "./compare.ts";
import { findHiddenFields } from "./follow.ts";
import { type Masks, splitByMasks } from "./masks.ts";
import { type Entrance, type RoutedVisit, routeVisit, type Visit } from "./visit.ts";

/** A shorter value may be part of another by chance. */
const SHORTEST_TOKEN = 8;

/**
 * A browser at one side. Requests come from the side that leads, such as a recording, and hold the tokens which that
 * side gave out. This sends back the ones that its own side gave in their place.
 */
export class Visitor {
  readonly #entrance: Entrance;
  readonly #masks: Masks;
  readonly #cookies = new Map<string, string>();
  /** By the leader's `name=value`, decoded. */
  readonly #fields = new Map<string, string>();
  /** What was masked, by the leader's value. */
  readonly #tokens = new Map<string, string>();

  constructor(entrance: Entrance, masks: Masks) {
    this.#entrance = entrance;
    this.#masks = masks;
  }

  prepare(visit: Visit): RoutedVisit | undefined {
    const own = visit.recorded?.ownCookies ?? [];
    const cookies = new Map([...own.map((cookie) => [nameOfCookie(cookie), cookie] as const), ...this.#cookies]);
    const target = this.#replaceTokens(visit.target.replace(/(?<=\?).*/, (query) => this.#replaceFields(query)));
    const form = visit.form && this.#replaceTokens(this.#replaceFields(visit.form));
    return routeVisit(this.#entrance, { ...visit, target, form }, [...cookies.values()].join("; "));
  }

  /** Takes in its side's answer, beside the leader's to the same request. */
  note(answer: Answer, leading: Answer): void {
    for (const cookie of cookiesSetBy(answer)) {
      if (isExpired(cookie)) this.#cookies.delete(nameOfCookie(cookie));
      else this.#cookies.set(nameOfCookie(cookie), cookie.split(";")[0].trim());
    }
    if (answer.text === leading.text && redirectOf(answer) === redirectOf(leading)) return;
    const ours = fieldsGivenBy(answer);
    for (const [name, values] of fieldsGivenBy(leading)) {
      for (const [i, own] of (ours.get(name) ?? []).slice(0, values.length).entries())
        this.#fields.set(`${name}=${values[i]}`, own);
    }
    const masks = this.#masks;
    if (masks.patterns.length + masks.fields.length === 0) return;
    const { masked } = alignBodies(leading, answer, { masks, isExact: false });
    const [from, to] = [leading, answer].map((each) => splitByMasks(redirectOf(each) ?? "", masks));
    if (from.length === to.length) for (let i = 1; i < from.length; i += 2) masked.push([from[i], to[i]]);
    for (const [theirs, own] of masked)
      if (theirs.length >= SHORTEST_TOKEN && theirs !== own) this.#tokens.set(theirs, own);
  }

  /** The other fields keep their bytes, which may be in an old encoding. */
  #replaceFields(body: string): string {
    const multipart = /(; name="([^"]*)"\r\n\r\n)(.*)/g;
    if (body.startsWith("--")) {
      return body.replace(multipart, (_, head, name, value) => head + (this.#fields.get(`${name}=${value}`) ?? value));
    }
    return body.replace(/([^&=]+)=[^&]*/g, (pair, written) => {
      const [[name, value]] = new URLSearchParams(`&${pair}`);
      const own = this.#fields.get(`${name}=${value}`) ?? this.#tokens.get(value) ?? value;
      return own === value ? pair : `${written}=${encodeURIComponent(own)}`;
    });
  }

  #replaceTokens(text: string): string {
    for (const [theirs, own] of this.#tokens) text = text.replaceAll(theirs, () => own);
    return text;
  }
}

/** The values that an answer has the browser send back, by name. */
function fieldsGivenBy(answer: Answer): Map<string, string[]> {
  const query = new URLSearchParams(/\?([^#]*)/.exec(redirectOf(answer) ?? "")?.[1]);
  const fields = new Map<string, string[]>();
  for (const [name, value] of [...query, ...findHiddenFields(answer)]) {
    (fields.get(name) ?? fields.set(name, []).get(name)!).push(value);
  }
  return fields;
}

function isExpired(cookie: string): boolean {
  const age = /;\s*max-age\s*=\s*(-?\d+)/i.exec(cookie)?.[1];
  return age ? Number(age) <= 0 : Date.parse(/;\s*expires\s*=([^;]*)/i.exec(cookie)?.[1] ?? "") <= Date.now();
}
