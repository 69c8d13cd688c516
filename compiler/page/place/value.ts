import type * as t from "@babel/types";
import { type HtmlState, isUnquoted } from "../../../runtime/output/place/html.ts";
import { type Place, placeOf } from "../../../runtime/output/place/place.ts";
import { valueIsQuoted } from "../../diagnostics/catalogue/place.ts";
import { markupThroughValue } from "../../diagnostics/catalogue/script.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source-file.ts";
import { isAtpCall } from "../parse/ast.ts";
import { findEscapedLiteral, ownAttributes } from "./own-text.ts";
import type { Paths } from "./paths.ts";
import type { Names } from "./trace/names.ts";
import { originsOf } from "./trace/origins.ts";
import type { Escaped } from "./write.ts";

/** A value of a fragment, where it stands. */
export interface Standing {
  node: t.Node;
  /** Of the whole fragment. */
  span: Span;
  paths: Paths;
  /** The text that follows it. */
  next: string;
  /** Its unquoted value has been given quotes. */
  hasQuotes: boolean;
}

/** Each of these does all that the one before it does, and changes no harmless value. */
const LADDERS: readonly (readonly Place[])[] = [
  ["asText", "asUrl", "asUrlPart"],
  ["asNamePart", "asAttributeName"],
];

/** Picks a value's escaper, and warns if that changes what the page's author meant. */
export function placeValue(standing: Standing, names: Names, report: Report): Escaped {
  const { node, span, paths, next, hasQuotes } = standing;
  const only =
    node.type === "CallExpression" && node.arguments.length === 1 && node.arguments[0].type !== "SpreadElement"
      ? node.arguments[0]
      : undefined;
  if (only && isAtpCall(node, "raw")) return { value: node, place: "raw" };
  const places = paths.map(({ html }) => placeBefore(next, html));
  const bare = paths.map(({ html }) => !hasQuotes && isUnquoted(html));
  const isSure = paths.every((path) => !path.isUnsure) && bare.every((each) => each === bare[0]);
  // A name that only the following text shows cannot be found while the page runs.
  const startsName = paths.every(({ html }, i) => places[i] !== placeOf(html) && !isUnquoted(html));
  const place = (isSure || startsName ? commonPlace(places) : undefined) ?? "asFound";
  const escaped: Escaped = { value: node, place, isUnquoted: place !== "asFound" && bare[0] };
  if (only && isAtpCall(node, "escapeHTML")) {
    if (place === "asText" && !bare[0]) return { value: node, place: "raw" };
    return LADDERS[0].includes(places[0]) ? { ...escaped, value: only } : escaped;
  }

  const origins = originsOf(node, names);
  const literal = paths.map(({ html }, i) => findEscapedLiteral(origins, places[i], html)).find(Boolean);
  const isVariable = origins.unknowns.length + origins.literals.length > 0;
  if (literal) report.add(markupThroughValue(span, names.spanOf(literal.node)));
  else if (isVariable && paths.every(({ html }, i) => standsForCode(places[i], html, next)))
    report.add(valueIsQuoted(span));
  else if (!/Script|Style/.test(places[0])) escaped.hidden = origins.hidden;
  if (places.some((each) => LADDERS[1].includes(each))) escaped.own = ownAttributes(origins);
  return escaped;
}

export function placeBefore(next: string, state: HtmlState): Place {
  const place = placeOf(state);
  return (place === "asScript" || place === "asHandler") && /^[\w$]/.test(next) ? "asScriptName" : place;
}

function commonPlace(places: readonly Place[]): Place | undefined {
  if (places.every((place) => place === places[0])) return places[0];
  return LADDERS.find((ladder) => places.every((place) => ladder.includes(place)))?.findLast((place) =>
    places.includes(place),
  );
}

/** Whether a string would be of no use here: it is called or assigned to, or is a statement by itself. */
function standsForCode(place: Place, { client }: HtmlState, next: string): boolean {
  if (place !== "asScript" && place !== "asHandler") return false;
  return (
    /^\s*(\(|=(?!=))|^\.(?!length\b)[a-z_]|^\[/i.test(next) ||
    (client.expects === "statement" && !/^\s*[<>=!+*?,)-](?!\/)/.test(next))
  );
}
