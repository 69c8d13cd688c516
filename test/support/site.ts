import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Report } from "../../compiler/diagnostics/diagnostic.ts";
import { formatDiagnostic } from "../../compiler/diagnostics/format.ts";
import { families } from "../../compiler/families/index.ts";
import type { InterpretOptions } from "../../compiler/interpret/index.ts";
import { loadSite } from "../../compiler/site/load-site.ts";
import { failedReply, takeBody } from "../../runtime/support/reply.ts";
import type { Incoming } from "../../runtime/request/incoming.ts";

export type Mode = "compiled" | "interpreted";

/** Both, unless `MODE` in the environment names one. */
export const MODES = (["compiled", "interpreted"] as const).filter((mode) => mode === (process.env.MODE ?? mode));

/** By path from the site's root. */
export type Files = Record<string, string | Uint8Array>;

export interface SiteOptions extends Pick<InterpretOptions, "env" | "pins" | "threads" | "families"> {
  mode: Mode;
  /** `atp.config.json`. */
  config?: object;
  /** The pages to compile; by default, all. */
  pages?: string[];
}

export interface RequestOptions {
  /** As for `atpc run`: `name=value`, and `--post`. */
  args?: string[];
  /** Replaces parts of the request that `args` makes. */
  request?: Partial<Incoming>;
}

export interface Result {
  status: number;
  /** By lower-case name. The values of a repeated header are on lines of their own. */
  headers: Record<string, string>;
  body: Buffer;
  text: string;
  hasFailed: boolean;
  /** The site's log and its printed diagnostics, so far. */
  log: string[];
  diagnostics: string[];
}

export interface OpenSite extends AsyncDisposable {
  root: string;
  request(page: string, options?: RequestOptions): Promise<Result>;
}

/** Writes the files to a temporary folder, which lasts as long as the `using` declaration that holds the result. */
export function writeSite(files: Files, config?: object): Disposable & { root: string } {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), "atp-test-"));
  for (const [name, content] of Object.entries({ "atp.config.json": JSON.stringify(config ?? {}), ...files })) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content);
  }
  return { root, [Symbol.dispose]: () => fs.rmSync(root, { recursive: true, force: true }) };
}

/**
 * Runs a site in this process, for any number of requests.
 * @example await using site = await openSite({ "a.atp": "`1 + 1`" }, { mode }); await site.request("a.atp");
 */
export async function openSite(files: Files, { mode, config, env = {}, ...options }: SiteOptions): Promise<OpenSite> {
  const folder = writeSite(files, config);
  const report = new Report();
  const log: string[] = [];
  const site = loadSite(folder.root, report);
  const isConfigured = !report.hasErrors;
  const createRunner =
    mode === "compiled"
      ? (await import("../../compiler/build/compiled-site.ts")).createCompiledSite
      : (await import("../../compiler/interpret/index.ts")).createInterpretedSite;
  const runner = await createRunner(site, {
    families: namesAFamily(files) ? undefined : [],
    ...options,
    env,
    log: (line) => log.push(line),
    onDiagnostics: (diagnostics) => report.add(...diagnostics),
  });
  return {
    root: folder.root,
    async request(page, requestOptions = {}) {
      const reply = isConfigured
        ? await runner.run(page, incomingFor(page, requestOptions))
        : failedReply({ position: "atp.config.json", message: "the site has errors" });
      const body = Buffer.from(takeBody(reply));
      return {
        status: reply.status,
        headers: byName(reply.headers),
        body,
        text: body.toString(),
        hasFailed: reply.failure !== undefined,
        log: [...log],
        diagnostics: report.all.map((diagnostic) => formatDiagnostic(diagnostic)),
      };
    },
    async [Symbol.asyncDispose]() {
      await runner.close();
      folder[Symbol.dispose]();
    },
  };
}

/** One request for `page.atp`. */
export async function runSite(
  files: Files,
  { args, request, ...options }: SiteOptions & RequestOptions,
): Promise<Result> {
  await using site = await openSite(files, { pages: ["page.atp"], ...options });
  return await site.request("page.atp", { args, request });
}

/** Interpreted mode bundles every family for each site, which would be most of the time that a small test takes. */
function namesAFamily(files: Files): boolean {
  const names = families.flatMap(({ constructors, constants = [] }) => [...Object.keys(constructors), ...constants]);
  const pattern = new RegExp(`\\b(${names.map((name) => name.split(".").at(-1)).join("|")}|XML|Inet)\\b|atp\\[`);
  return Object.values(files).some((content) => pattern.test(Buffer.from(content).toString()));
}

function incomingFor(page: string, { args = [], request }: RequestOptions): Incoming {
  const fields = new URLSearchParams();
  for (const arg of args.filter((each) => !each.startsWith("--"))) {
    fields.append(arg.slice(0, arg.indexOf("=")), arg.slice(arg.indexOf("=") + 1));
  }
  const isPost = args.includes("--post");
  return {
    method: isPost ? "POST" : "GET",
    scriptName: `/${page}`,
    pathInfo: "",
    query: isPost ? "" : String(fields),
    headers: isPost ? ["Content-Type", "application/x-www-form-urlencoded"] : [],
    body: new TextEncoder().encode(isPost ? String(fields) : ""),
    variables: { REMOTE_ADDR: "127.0.0.1" },
    ...request,
  };
}

function byName(list: readonly string[]): Record<string, string> {
  const headers: Record<string, string> = {};
  for (let i = 0; i < list.length; i += 2) {
    const name = list[i].toLowerCase();
    headers[name] = name in headers ? `${headers[name]}\n${list[i + 1]}` : list[i + 1];
  }
  return headers;
}
