import type * as escapers from "../../../runtime/output/escapers.ts";
import { advanceClient, CLIENT_START, type ClientState } from "./client-script.ts";
import { decodedValue, type HtmlState } from "./html.ts";

/** Where a value stands, named by its escaper. `raw` has none. */
export type Place = keyof typeof escapers | "raw";

const URL_ATTRIBUTE =
  /^(href|src|action|formaction|background|cite|data|codebase|classid|longdesc|usemap|poster|lowsrc|dynsrc|ping|manifest|xlink:href|\*+)$/;
const SCRIPT_TYPE = /^$|script|json|^module$|^importmap$|\0/;

export function placeOf(state: HtmlState): Place {
  switch (state.mode) {
    case "text":
    case "comment":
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

function placeInValue(state: HtmlState): Place {
  const { attribute } = state;
  const inHandler = (code: string): Place =>
    placeInScript(advanceClient(CLIENT_START, code.replaceAll("\0", "0"), "script"), "asHandler");
  if (attribute.startsWith("on")) return inHandler(decodedValue(state));
  if (attribute === "srcdoc") return "asNestedText";
  if (!URL_ATTRIBUTE.test(attribute)) return "asText";
  const url = decodedValue(state).trimStart();
  if (/^(java|vb)script:/i.test(url)) return inHandler(url.replace(/%2[27]/g, decodeURIComponent));
  if (url === "") return "asUrl";
  return /^[a-z\0]*$/i.test(url) ? "asUrlPart" : "asText";
}

function placeInScript({ inside }: ClientState, inCode: Place): Place {
  if (inside === "") return inCode;
  return /["'`]/.test(inside) ? "asScriptString" : "asScriptPattern";
}
