import { headerOf } from "../../request/headers.ts";
import type { Incoming } from "../../request/incoming.ts";
import type { EventForm, GatewayEvent } from "./event.ts";

/** All of a request but its path. */
export function readRequest(event: GatewayEvent, form: EventForm): Omit<Incoming, "scriptName" | "pathInfo"> {
  const { http, identity, protocol } = event.requestContext ?? {};
  const headers = listOf(event.multiValueHeaders, event.headers);
  if (event.cookies?.length && !headerOf(headers, "cookie")) headers.push("cookie", event.cookies.join("; "));
  // A load balancer adds its own client to the list. Those before it are that client's word alone.
  const forwarded = (name: string): string | undefined =>
    headers
      .findLast((_, i) => i % 2 === 1 && headers[i - 1].toLowerCase() === name)
      ?.split(",")
      .at(-1)!
      .trim();
  const isSecure = form !== "balancer" || forwarded("x-forwarded-proto") === "https";
  return {
    method: http?.method ?? event.httpMethod!,
    query: form === "2.0" ? (event.rawQueryString ?? "") : readQuery(event, form),
    headers,
    body: Buffer.from(event.body ?? "", event.isBase64Encoded ? "base64" : "utf8"),
    variables: {
      REMOTE_ADDR: (form === "balancer" ? forwarded("x-forwarded-for") : (http ?? identity)?.sourceIp) ?? "",
      SERVER_PORT: forwarded("x-forwarded-port") ?? (isSecure ? "443" : "80"),
      SERVER_PROTOCOL: http?.protocol ?? protocol ?? "HTTP/1.1",
      HTTPS: isSecure ? "ON" : "OFF",
    },
  };
}

/** API Gateway has decoded each name and value; a load balancer has not. */
function readQuery(event: GatewayEvent, form: EventForm): string {
  const encode = (text: string): string => (form === "balancer" ? text : encodeURIComponent(text.toWellFormed()));
  return listOf(event.multiValueQueryStringParameters, event.queryStringParameters)
    .map((text, i) => (i % 2 === 1 ? "=" : i > 0 ? "&" : "") + encode(text))
    .join("");
}

/** Names and values in turn. */
function listOf(multiple: GatewayEvent["multiValueHeaders"], single: GatewayEvent["headers"]): string[] {
  const list: string[] = [];
  for (const [name, values] of Object.entries(multiple ? { ...single, ...multiple } : (single ?? {}))) {
    if (Array.isArray(values)) for (const value of values) list.push(name, value);
    else list.push(name, values ?? "");
  }
  return list;
}
