import { distance } from "fastest-levenshtein";
import { awaitInPage, GLOBALS } from "../../diagnostics/catalogue/mistakes.ts";
import { closest } from "../../site/closest.ts";
import type { Part } from "./part.ts";
import type { Reference, Scope } from "./scope/model.ts";
import { providedNames } from "./storage.ts";

/** For the globals of Node and of browsers, which no spelling would bring to a page. */
const ADVICE: readonly [names: RegExp, advice: string][] = [
  [/^console$/, "To write to the server's log, call atp.log(...)."],
  [
    /^(require|module|exports|process|Buffer|__dirname|fetch|URL|URLSearchParams|crypto|setTimeout|setInterval)$/,
    `A page does not have Node's globals. Use this one in ${GLOBALS}, whose exports every page sees.`,
  ],
  [
    /^(window|document|alert|navigator|location|localStorage)$/,
    "This script runs on the server. Script for the browser goes in a <script> tag, and atp.print writes to the page.",
  ],
  [/^(request|response)$/, "Did you mean atp.$1?"],
];

/** What to tell an author who reads a name that nothing defines, if more can be said than that. */
export function adviseOnName(use: Reference, part: Part & { libraries?: readonly Part[] }): string | undefined {
  const { name } = use.binding;
  if (name === "await") return awaitInPage(part.scopes.spanOf(use.node)).hint;
  const known = ADVICE.find(([names]) => names.test(name));
  if (known) return name.replace(...known);
  // Any short name is within two letters of some other.
  const most = name.length > 4 ? Math.max(2, name.length / 4) : name.length > 2 ? 1 : 0;
  const isNear = (other: string): boolean =>
    other !== name && distance(other.toLowerCase(), name.toLowerCase()) <= most;
  const meant = closest(name, [...namesSeenBy(use, part), ...providedNames(part.site)].filter(isNear));
  return meant && `Did you mean ${meant}?`;
}

function* namesSeenBy({ frame }: Reference, part: Part & { libraries?: readonly Part[] }): Generator<string> {
  for (let scope: Scope | undefined = frame.scope; scope; scope = scope.parent)
    for (const binding of scope.bindings.values()) if (part.storage.get(binding) !== "missing") yield binding.name;
  for (const { exports } of part.libraries ?? []) yield* exports.keys();
}
