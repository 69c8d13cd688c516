import { takeBody } from "../support/reply.ts";
import type { Incoming, Upload } from "../request/incoming.ts";
import { answer, type ServedSite, splitTarget } from "./served-site.ts";

export type RenderFields = Readonly<Record<string, string | number | boolean | Upload>>;

const NO_HEADERS: readonly string[] = [];
const NO_VARIABLES = {};
let noBody: Uint8Array | undefined;

/** The body of the page at `target`, which may have a query. Throws if there is no such page, or if it fails. */
export async function renderFrom(site: ServedSite, target: string, fields?: RenderFields): Promise<Uint8Array> {
  const [path, query] = splitTarget(target.startsWith("/") ? target : `/${target}`);
  const route = site.router.route("GET", path, query);
  if (route.kind !== "page") throw new Error(`the site has no page at ${path}`);
  const passage = site.guard?.trust(path, route);
  if (passage?.refusal) throw new Error(`a variable that "paths" gives ${path} is not in the environment`);
  const incoming: Incoming = {
    method: "GET",
    scriptName: route.scriptName,
    pathInfo: route.pathInfo,
    query,
    headers: NO_HEADERS,
    body: (noBody ??= new Uint8Array()),
    fields:
      fields &&
      Object.entries(fields).map(([name, value]) => [name, typeof value === "object" ? value : String(value)]),
    variables: passage?.variables ?? NO_VARIABLES,
  };
  const running = answer(site, route.name, incoming);
  const reply = running instanceof Promise ? await running : running;
  if (reply.failure) throw new Error(`${reply.failure.position}: ${reply.failure.message}`);
  return takeBody(reply);
}
