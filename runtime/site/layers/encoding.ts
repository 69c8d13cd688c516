import { answer, type ServedSite } from "../served-site.ts";

/** `encoding`. A browser sends a form in the encoding of its page, and a static page keeps the one that it has. */
export function withEncoding(site: ServedSite, encoding: string): ServedSite {
  return { ...site, answer: (target, incoming) => answer(site, target, Object.assign(incoming, { encoding })) };
}
