import { encodeLatin1, readUtf8 } from "./decode-text.ts";
import { headerOf } from "./headers.ts";
import type { Incoming } from "./incoming.ts";

const CGI_NAME =
  /^(HTTP_|TUXEDO_TPINIT_|(AUTH_TYPE|CONTENT_(LENGTH|TYPE)|GATEWAY_INTERFACE|HTTPS|PATH_(INFO|TRANSLATED)|QUERY_STRING|REMOTE_(ADDR|HOST|IDENT|PORT|USER)|REQUEST_METHOD|SCRIPT_NAME|SERVER_(ADDR|NAME|PORT|PROTOCOL|SOFTWARE))$)/;

/** Whether a name is the server's to set, even if it has not. No field can take such a name. */
export function isCgiName(name: string, incoming: Incoming): boolean {
  return CGI_NAME.test(name) || Object.hasOwn(incoming.variables, name);
}

export function readCgiVariables(incoming: Incoming): Map<string, string> {
  const { headers, body } = incoming;
  const variables = new Map([
    ["GATEWAY_INTERFACE", "CGI/1.1"],
    ["SERVER_SOFTWARE", "atpc"],
    ["SERVER_PROTOCOL", "HTTP/1.1"],
    ["SERVER_NAME", headerOf(headers, "host")?.replace(/:\d*$/, "") ?? "localhost"],
    ["SERVER_PORT", "80"],
    ["HTTPS", "OFF"],
    ["REQUEST_METHOD", incoming.method],
    ["SCRIPT_NAME", incoming.scriptName],
    ["PATH_INFO", incoming.pathInfo],
    ["QUERY_STRING", incoming.query],
  ]);
  if (body.length > 0) variables.set("CONTENT_LENGTH", String(body.length));
  for (let i = 0; i < headers.length; i += 2) {
    // `X_User` would pass for the `X-User` that a proxy in front vouches for.
    if (headers[i].includes("_")) continue;
    const header = headers[i].toUpperCase().replaceAll("-", "_");
    // A password that the server has checked is not the page's to see.
    if (header === "AUTHORIZATION" && incoming.variables.AUTH_TYPE) continue;
    if (header === "CONTENT_LENGTH") variables.set(header, String(body.length));
    else {
      const name = header === "CONTENT_TYPE" ? header : `HTTP_${header}`;
      const earlier = variables.has(name) ? variables.get(name) + (header === "COOKIE" ? "; " : ", ") : "";
      variables.set(name, earlier + decodeHeader(headers[i + 1]));
    }
  }
  for (const name of Object.keys(incoming.variables)) variables.set(name, incoming.variables[name]);
  return variables;
}

/** Node gives a character for each byte, where workerd and Lambda have read UTF-8 already. */
function decodeHeader(value: string): string {
  const isBytes = /[\x80-\xff]/.test(value) && !/[\u0100-\uffff]/.test(value);
  return (isBytes && readUtf8(encodeLatin1(value))) || value;
}
