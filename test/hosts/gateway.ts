// Stands in for AWS, after the event formats in its guides to API Gateway, function URLs and load balancers.
import type { GatewayEvent } from "../../runtime/hosts/lambda/event.ts";
import type { GatewayResult } from "../../runtime/hosts/lambda/result.ts";

export const FRONTS = [
  "REST API",
  "HTTP API 1.0",
  "HTTP API 2.0",
  "function URL",
  "balancer",
  "multi-value balancer",
] as const;
export type Front = (typeof FRONTS)[number];

export const API_DOMAIN = "id.execute-api.us-east-1.amazonaws.com";
const SOURCE = "192.0.2.7";

export async function toEvent(front: Front, request: Request): Promise<GatewayEvent> {
  const { pathname, search, searchParams } = new URL(request.url);
  // The guides do not say so, but events taken from live HTTP APIs show it.
  const path = front.startsWith("HTTP API") ? decodeURIComponent(pathname) : pathname;
  const { method } = request;
  const headers = Object.fromEntries(request.headers);
  const bytes = Buffer.from(await request.arrayBuffer());
  const isBase64Encoded = bytes.length > 0 && !headers["content-type"]?.startsWith("text/");
  const body = bytes.toString(isBase64Encoded ? "base64" : "utf8");
  if (front === "HTTP API 2.0" || front === "function URL") {
    const { cookie, ...rest } = headers;
    const domainName = front === "function URL" ? "id.lambda-url.us-east-1.on.aws" : API_DOMAIN;
    return {
      version: "2.0",
      rawPath: path,
      rawQueryString: search.slice(1),
      cookies: cookie?.split("; "),
      headers: rest,
      requestContext: { domainName, stage: "$default", http: { method, protocol: "HTTP/1.1", sourceIp: SOURCE } },
      body: body || undefined,
      isBase64Encoded,
    };
  }
  if (front === "balancer" || front === "multi-value balancer") {
    const pairs = (search ? search.slice(1).split("&") : []).map((pair) => [...pair.split("="), ""].slice(0, 2));
    Object.assign(headers, {
      "x-forwarded-for": `10.0.0.1, ${SOURCE}`,
      "x-forwarded-port": "443",
      "x-forwarded-proto": "https",
    });
    const members =
      front === "balancer"
        ? { headers, queryStringParameters: Object.fromEntries(pairs) }
        : { multiValueHeaders: grouped(Object.entries(headers)), multiValueQueryStringParameters: grouped(pairs) };
    return { requestContext: { elb: {} }, httpMethod: method, path, ...members, body, isBase64Encoded };
  }
  const identity = { sourceIp: SOURCE };
  return {
    ...(front === "REST API"
      ? {
          resource: path === "/" ? "/" : "/{proxy+}",
          requestContext: { domainName: "shop.example", stage: "prod", path, identity },
        }
      : {
          version: "1.0",
          resource: "$default",
          requestContext: { domainName: API_DOMAIN, stage: "$default", path, identity },
        }),
    httpMethod: method,
    path,
    pathParameters: front === "REST API" && path !== "/" ? { proxy: path.slice(1).replace(/\/$/, "") } : null,
    headers,
    multiValueHeaders: grouped(Object.entries(headers)),
    queryStringParameters: search ? Object.fromEntries(searchParams) : null,
    multiValueQueryStringParameters: search ? grouped([...searchParams]) : null,
    body: body || null,
    isBase64Encoded,
  };
}

/** Reads only the members that this front does. */
export function fromResult(front: Front, result: GatewayResult): Response {
  const headers = new Headers(front === "multi-value balancer" ? {} : Object.entries(result.headers ?? {}));
  if (front === "HTTP API 2.0" || front === "function URL") {
    for (const cookie of result.cookies ?? []) headers.append("set-cookie", cookie);
  } else if (front !== "balancer") {
    for (const [name, values] of Object.entries(result.multiValueHeaders ?? {})) {
      for (const value of values) headers.append(name, value);
    }
  }
  const body = result.body ? Buffer.from(result.body, result.isBase64Encoded ? "base64" : "utf8") : null;
  return new Response(body, { status: result.statusCode, headers });
}

function grouped(pairs: string[][]): Record<string, string[]> {
  const groups: Record<string, string[]> = {};
  for (const [name, value] of pairs) (groups[name] ??= []).push(value);
  return groups;
}
