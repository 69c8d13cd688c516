import type { ClientState } from "./client-script.ts";
import type * as escapers from "./escapers.ts";
import type { HtmlState } from "./html.ts";

/** Where a value stands, named by its escaper. */
export type Place = keyof typeof escapers;

const SCRIPT_TYPE = /^$|script|json|^module$|^importmap$|\0/;

export function placeOf(state: HtmlState): Place {
  switch (state.mode) {
    case "text":
    case "comment":
    case "declaration":
      return "asText";
    case "tagOpen":
      return "asTagName";
    case "tagName":
      return state.tag === "/" ? "asTagName" : "asNamePart";
    case "tag":
    case "afterName":
      return "asAttributeName";
    case "name":
      // After a lone "o", or after a value that may have been empty, the rest could spell a handler.
      return /^o?\**$/.test(state.attribute) ? "asAttributeName" : "asNamePart";
    case "beforeValue":
    case "value":
      return placeInValue(state);
    case "raw":
      if (state.tag === "style") return /["'*]/.test(state.client.inside) ? "asStyleString" : "asStyle";
      return state.tag === "script" && SCRIPT_TYPE.test(state.type)
        ? placeInScript(state.client, "asScript")
        : "asText";
  }
}

function placeInValue({ holds, head, client }: HtmlState): Place {
  if (holds === "script" || holds === "scriptUrl") return placeInScript(client, "asHandler");
  if (holds === "url") return head === "" ? "asUrl" : "asUrlPart";
  return holds === "document" ? "asNestedText" : "asText";
}

function placeInScript({ inside, expects }: ClientState, inCode: Place): Place {
  if (inside === "") return expects.startsWith("name") ? "asScriptName" : inCode;
  if (inside.length === 2) return "asScriptComment";
  return /["'`]/.test(inside) ? "asScriptString" : "asScriptPattern";
}
