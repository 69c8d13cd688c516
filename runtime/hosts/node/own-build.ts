// A server reads pages and static files as they are asked for, and `atpc build` may have replaced them by then. So the
// server makes a folder of its own in the build, and a new build first puts the old files there.
import type { PageModule } from "../../page/run-page.ts";
import type { BuiltSite } from "../../site/served-site.ts";
import { type NodeSite, openFolder } from "./folder.ts";
import { redirectMaps } from "./locate.ts";

/** In a build: a folder for each process that serves it, named `PID-RANDOM@HOST`. */
export const SERVERS_FOLDER = ".servers";
/** In a server's folder, once the build has been replaced: the files that it had. */
export const KEPT_FOLDER = "kept";

/** Module hooks. A script keeps its URL, since that is how the scripts that are loaded already are known. */
const HOOKS = `import fs from "node:fs";
const find = (url) => url.startsWith(BUILD) && new URL(KEPT + url.slice(BUILD.length));
export function resolve(specifier, context, next) {
  const url = /^(\\.\\.?\\/|file:)/.test(specifier) ? new URL(specifier, context.parentURL).href : "";
  return find(url) && fs.existsSync(find(url)) ? { url, shortCircuit: true } : next(specifier, context);
}
export function load(url, context, next) {
  if (!find(url) || !fs.existsSync(find(url))) return next(url, context);
  return { format: "module", source: fs.readFileSync(find(url)), shortCircuit: true };
}`;

/** As `openFolder`, for a process that may outlive its build. */
export function openOwnBuild(built: BuiltSite, entryUrl: string): NodeSite {
  const build = new URL(".", entryUrl).href;
  const own = announce(build);
  if (!own) return openFolder(built, entryUrl);
  const kept = `${own}${KEPT_FOLDER}/`;
  const { existsSync } = process.getBuiltinModule("node:fs");
  let isHooked = false;

  function load(script: string): Promise<PageModule> {
    if (!isHooked && existsSync(new URL(kept))) {
      isHooked = true;
      const hooks = `const [BUILD, KEPT] = ${JSON.stringify([`${build}chunks/`, `${kept}chunks/`])};\n${HOOKS}`;
      process.getBuiltinModule("node:module").register(`data:text/javascript,${encodeURIComponent(hooks)}`);
    }
    return import(`${build}chunks/${script}.mjs`);
  }

  const current = (url: string): string =>
    url.startsWith(build) && existsSync(new URL(kept)) ? kept + url.slice(build.length) : url;
  redirectMaps(current);
  const loaders = Object.entries(built.pages).map(([name, script]) => [
    name,
    typeof script === "string" ? () => load(script) : script,
  ]);
  const site = openFolder({ ...built, pages: Object.fromEntries(loaders) }, entryUrl);
  return { ...site, pathOf: (name) => new URL(current(String(site.pathOf(name)))) };
}

/** The URL of this process's folder, or undefined if it may not write in the build. */
function announce(build: string): string | undefined {
  const fs = process.getBuiltinModule("node:fs");
  const { join } = process.getBuiltinModule("node:path");
  const { fileURLToPath, pathToFileURL } = process.getBuiltinModule("node:url");
  const servers = join(fileURLToPath(build), SERVERS_FOLDER);
  const host = encodeURIComponent(process.getBuiltinModule("node:os").hostname());
  const own = join(servers, `${process.pid}-${Math.random().toString(36).slice(2)}@${host}`);
  try {
    fs.mkdirSync(own, { recursive: true });
  } catch {
    return undefined;
  }
  process.on("exit", () => {
    try {
      fs.rmSync(own, { recursive: true, force: true });
      fs.rmdirSync(servers);
    } catch {
      // Others are still serving. Whatever is left, the next build clears away.
    }
  });
  return `${pathToFileURL(own).href}/`;
}
