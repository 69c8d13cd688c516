import { percentDecode } from "../../../runtime/request/decode-text.ts";
import { Guard } from "../../../runtime/site/guard.ts";
import { Router } from "../../../runtime/site/router.ts";
import { splitTarget } from "../../../runtime/site/served-site.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import { isPageName } from "../../site/load-site.ts";
import type { Site } from "../../site/site.ts";
import { findBase, readHar, visitsOf } from "./har.ts";
import { type Entrance, formatVisit, readBase, readVisits, routeVisit, type Visit } from "./visit.ts";

/** Where the requests come from, as the user said. */
export interface PlanOptions {
  requests?: string;
  har?: string;
  base?: string;
  against?: string;
  user?: string;
}

export interface Plan {
  entrance: Entrance;
  /** Undefined if the tour finds its own way. */
  listed: Visit[] | undefined;
}

/** Reads the user's files at once, so that a fault in them shows before the site is compiled. */
export function readPlan(options: PlanOptions): (site: Site, pages: readonly string[]) => Plan {
  const { requests, har, against } = options;
  if (options.base !== undefined && har === undefined) throw new UsageError("--base goes with --har");
  const lines = requests === undefined ? undefined : readVisits(requests);
  const entries = har === undefined ? undefined : readHar(har);
  const written = against ?? options.base;
  const given = written === undefined ? undefined : readBase(written, against === undefined ? "--base" : "--against");
  const user = options.user ?? (given?.username ? percentDecode(given.username) : undefined);

  return (site, pages) => {
    const guard = new Guard(site.config.paths, { env: process.env, log() {} });
    const router = routerFor(site, pages);
    if (!entries) {
      const entrance = { router, guard, user, base: given ?? new URL("http://localhost/") };
      const stray = lines?.find((visit) => !routeVisit(entrance, visit));
      if (stray) throw new UsageError(`no page answers ${formatVisit(stray)}; correct the file of requests`);
      return { entrance, listed: lines };
    }
    const base = given ?? findBase(entries, (path) => router.route("GET", path, "").kind === "page");
    const visits = base ? visitsOf(entries, base, site.config.encoding) : [];
    // A page that the old site had and this folder lacks is a difference too.
    const lost = visits
      .map(({ target }) => percentDecode(splitTarget(target)[0]).slice(1))
      .filter(
        (name) =>
          isPageName(site, name) && site.find(name) !== name && router.route("GET", `/${name}`, "").kind !== "page",
      );
    const entrance = base && { router: routerFor(site, [...pages, ...lost]), guard, user, base };
    const listed = visits.filter((visit) => routeVisit(entrance!, visit));
    if (entrance && listed.length > 0) return { entrance, listed };
    throw new UsageError(
      `${har} has no request for a page of this site; if it should, give the old site's root as --base URL`,
    );
  };
}

function routerFor(site: Site, pages: readonly string[]): Router {
  const indexes = site.config.extensions.map((extension) => `index${extension}`);
  return new Router({ pages: Object.fromEntries(pages.map((name) => [name, true])), files: {}, indexes });
}
