import fs from "node:fs";
import type { Incoming } from "../../../runtime/request/incoming.ts";
import type { Guard } from "../../../runtime/site/guard.ts";
import type { Router } from "../../../runtime/site/router.ts";
import { splitTarget } from "../../../runtime/site/served-site.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import { decodeFile } from "../../site/decode.ts";

/** One request to make of both modes. */
export interface Visit {
  /** A path with its query, encoded as in a URL. */
  target: string;
  /** A URL-encoded form, which makes the request a POST. */
  form?: string;
}

/** As a line of a file of requests. */
export function formatVisit({ target, form }: Visit): string {
  return form === undefined ? `GET ${target}` : `POST ${target} ${form}`.trimEnd();
}

export function visitToPage(name: string): Visit {
  return { target: `/${name.split("/").map(encodeURIComponent).join("/")}` };
}

/** Reads lines such as `GET /a.atp?id=1`, `/a.atp` and `POST /b.atp id=1&amount=5`. `#` starts a comment line. */
export function readVisits(file: string): Visit[] {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) throw new UsageError(`${file} is not a file`);
  const lines = decodeFile(file, fs.readFileSync(file)).file.text.split(/\r\n?|\n/);
  return lines.flatMap((line, index): Visit[] => {
    if (/^\s*(#|$)/.test(line)) return [];
    const [, method, target, form] = /^(?:(GET|POST)\s+)?(\/\S*)(?:\s+(.*))?$/i.exec(line.trim()) ?? [];
    const isPost = method?.toUpperCase() === "POST";
    if (target && (isPost || !form)) return [{ target, form: isPost ? (form ?? "") : undefined }];
    throw new UsageError(`${file}:${index + 1}: write a request as GET /page.atp?a=1 or POST /page.atp a=1&b=2`);
  });
}

export interface RoutedVisit {
  visit: Visit;
  page: string;
  incoming: Incoming;
}

/** How a visit finds its page and its CGI variables. It is asked for no password. */
export interface Entrance {
  router: Router;
  guard: Guard;
  user: string | undefined;
}

/** Undefined if no page answers. */
export function routeVisit({ router, guard, user }: Entrance, visit: Visit, cookie: string): RoutedVisit | undefined {
  const method = visit.form === undefined ? "GET" : "POST";
  const [path, query] = splitTarget(visit.target);
  const route = router.route(method, path, query);
  if (route.kind !== "page") return undefined;
  const headers = ["Host", "localhost"];
  if (cookie) headers.push("Cookie", cookie);
  if (method === "POST") headers.push("Content-Type", "application/x-www-form-urlencoded");
  const { name: page, scriptName, pathInfo } = route;
  const body = new TextEncoder().encode(visit.form ?? "");
  const signedIn = user === undefined ? undefined : { AUTH_TYPE: "Basic", REMOTE_USER: user };
  const variables = { REMOTE_ADDR: "127.0.0.1", ...guard.trust(path, route).variables, ...signedIn };
  return { visit, page, incoming: { method, scriptName, pathInfo, query, headers, body, variables } };
}
