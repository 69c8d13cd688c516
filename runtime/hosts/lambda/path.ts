import { pathUnder } from "../../site/served-site.ts";
import type { EventForm, GatewayEvent } from "./event.ts";

export interface SplitPath {
  /** What the browser has before the site's own paths: a stage, or the mapping of a custom domain. */
  base: string;
  path: string;
}

/** `given` is `ATP_BASE_PATH`, for a prefix that the event does not tell. */
export function readPath(event: GatewayEvent, form: EventForm, given: string | undefined): SplitPath {
  const split = form === "2.0" ? splitStage(event, event.rawPath!) : splitFirstFormat(event);
  const isDecodedTwice = split.path.includes("%") && isDecoded(event);
  const found = isDecodedTwice ? { base: split.base, path: split.path.replaceAll("%", "%25") } : split;
  if (!given) return found;
  const base = `/${given}`.replace(/^\/+/, "/").replace(/\/$/, "");
  return { base, path: found.base === base ? found.path : pathUnder(base, found.path) };
}

/** An HTTP API has decoded the path, in either format. A function URL, a REST API and a load balancer have not. */
function isDecoded({ version, requestContext }: GatewayEvent): boolean {
  return version !== undefined && !requestContext?.elb && !requestContext?.domainName?.includes(".lambda-url.");
}

/** An HTTP API starts the path with a named stage, even where the browser used a custom domain and saw none. */
function splitStage(event: GatewayEvent, whole: string): SplitPath {
  const stage = `/${event.requestContext?.stage ?? "$default"}`;
  const path = pathUnder(stage, whole);
  if (path === whole) return { base: "", path };
  return hasCustomDomain(event) ? { base: "", path: path || "/" } : { base: stage, path };
}

function splitFirstFormat(event: GatewayEvent): SplitPath {
  const path = event.path!;
  if (hasCustomDomain(event)) {
    const mapping = path.split("/", 1 + mappedSegments(event)).join("/");
    return { base: mapping, path: path.slice(mapping.length) };
  }
  const { stage, path: whole } = event.requestContext ?? {};
  // Only an HTTP API's event has a version. A REST API has the stage in the context's path alone.
  if (event.version && (whole ?? path) === path) return splitStage(event, path);
  if (!stage || stage === "$default" || whole === path) return { base: "", path };
  return { base: `/${stage}`, path: whole === `/${stage}` ? "" : path };
}

/** A custom domain's mapping is whatever the path has before the resource that matched. */
function mappedSegments({ path, resource, pathParameters }: GatewayEvent): number {
  if (!resource?.startsWith("/") || (resource.includes("{") && !pathParameters)) return 0;
  const matched = resource.replace(/\{(\w+)\+?\}/g, (_, name: string) => pathParameters?.[name] ?? "");
  const count = (text: string): number => text.split("/").filter(Boolean).length;
  return Math.max(0, count(path!) - count(matched));
}

function hasCustomDomain({ requestContext }: GatewayEvent): boolean {
  return !(requestContext?.domainName?.includes(".execute-api.") ?? true);
}
