import fs from "node:fs";
import type { Incoming } from "../../../runtime/request/incoming.ts";
import type { Guard } from "../../../runtime/site/guard.ts";
import type { Router } from "../../../runtime/site/router.ts";
import { splitTarget } from "../../../runtime/site/served-site.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import { type Decoded, decodeFile } from "../../site/decode.ts";
import type { Answer } from "./answer.ts";

/** One request to make of both sides. */
export interface Visit {
  /** A path from the site's root with its query, encoded as in a URL. */
  target: string;
  /** A body, which makes the request a POST. It is a URL-encoded form, unless a recording says otherwise. */
  form?: string;
  recorded?: Recorded;
}

/** What a browser's recording knows of a request. */
export interface Recorded {
  method: string;
  /** Names and values in turn, without `Host` and `Cookie`. */
  headers: string[];
  /** Those that no recorded answer set: client script did, or they were there before. Each is `name=value`. */
  ownCookies: string[];
  user: string | undefined;
  /** Milliseconds since 1970. */
  time: number;
  answer: Answer;
}

export function methodOf({ form, recorded }: Visit): string {
  return recorded?.method ?? (form === undefined ? "GET" : "POST");
}

/** As a line of a file of requests. A recorded body is left out, since it may hold a real password. */
export function formatVisit(visit: Visit): string {
  return `${methodOf(visit)} ${visit.target} ${visit.recorded ? "" : (visit.form ?? "")}`.trimEnd();
}

export function visitToPage(name: string): Visit {
  return { target: `/${name.split("/").map(encodeURIComponent).join("/")}` };
}

/** A URL as a target, if it is within the site whose root is at `base`. */
export function targetOf({ origin, pathname, search }: URL, base: URL): string | undefined {
  if (origin !== base.origin || !pathname.startsWith(base.pathname)) return undefined;
  return pathname.slice(base.pathname.length - 1) + search;
}

export function urlOf({ target }: Visit, base: URL): string {
  return base.origin + base.pathname + target.slice(1);
}

/** The address of a site's root, as the user gave it with `flag`. */
export function readBase(written: string, flag: string): URL {
  if (!/^https?:\/\//i.test(written) || !URL.canParse(written)) {
    throw new UsageError(`${flag} takes the address of the site's root folder, such as http://old.example/bank/`);
  }
  const base = new URL(written);
  if (!base.pathname.endsWith("/")) base.pathname += "/";
  return base;
}

export function readUserFile(file: string): Decoded {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) throw new UsageError(`${file} is not a file`);
  return decodeFile(file, fs.readFileSync(file));
}

/** Reads lines such as `GET /a.atp?id=1`, `/a.atp` and `POST /b.atp id=1&amount=5`. `#` starts a comment line. */
export function readVisits(file: string): Visit[] {
  const lines = readUserFile(file).file.text.split(/\r\n?|\n/);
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
  /** Where pages are to believe that the site's root is. */
  base: URL;
}

/** Undefined if no page answers. */
export function routeVisit(entrance: Entrance, visit: Visit, cookie = ""): RoutedVisit | undefined {
  const { router, guard, base, user = visit.recorded?.user } = entrance;
  const method = methodOf(visit);
  const [path, query] = splitTarget(visit.target);
  const route = router.route(method, path, query);
  if (route.kind !== "page") return undefined;
  const headers = ["Host", base.host, ...(visit.recorded?.headers ?? [])];
  if (cookie) headers.push("Cookie", cookie);
  if (method === "POST" && !visit.recorded) headers.push("Content-Type", "application/x-www-form-urlencoded");
  const { name: page, pathInfo } = route;
  const scriptName = base.pathname.slice(0, -1) + route.scriptName;
  const body = new TextEncoder().encode(visit.form ?? "");
  const variables = {
    REMOTE_ADDR: "127.0.0.1",
    ...(base.protocol === "https:" && { HTTPS: "ON" }),
    ...guard.trust(path, route).variables,
    ...(user !== undefined && { AUTH_TYPE: "Basic", REMOTE_USER: user }),
  };
  return { visit, page, incoming: { method, scriptName, pathInfo, query, headers, body, variables } };
}
