// `atpc dev --tools`: the pages of examples/tools, compiled against the user's site and run on its engine.
import { randomBytes } from "node:crypto";
import path from "node:path";
import type { NodeSite } from "../../../runtime/hosts/node/folder.ts";
import type { Reply } from "../../../runtime/support/reply.ts";
import type { Incoming } from "../../../runtime/request/incoming.ts";
import { Guard } from "../../../runtime/site/guard.ts";
import { hashPassword } from "../../../runtime/site/password.ts";
import { families } from "../../families/index.ts";
import { packageRoot } from "../../package/root.ts";
import { Report } from "../../diagnostics/diagnostic.ts";
import { loadSite } from "../../site/load-site.ts";
import type { Site } from "../../site/site.ts";
import { SourceFile } from "../../diagnostics/source-file.ts";
import type { Outcome } from "./dev-site.ts";
import type { Engine, Host } from "./engine.ts";
import { failureAsDiagnostic } from "./error-page.ts";
import { Examples } from "./examples.ts";
import { PageSet } from "./page-set.ts";
import { DevRouter } from "./router.ts";

const TOOLS_USER = "tools";
export const TOOLS_FOLDER = path.join(packageRoot, "examples/tools");

/** Where the tools' files seem to lie in the user's site. No file of a site is listed under a dot. */
const OVERLAY = ".tools/";
const DESCRIPTION = `${OVERLAY}includes/site.inc`;

export class Tools {
  readonly prefix = "/_tools";
  /** Undefined if ATP_TOOLS_USERS says who may come in. */
  readonly madePassword: string | undefined;
  readonly #own = loadSite(TOOLS_FOLDER, new Report());
  readonly #router = new DevRouter(this.#own, new PageSet(this.#own, () => {}), () => false);
  readonly #guard: Guard;
  readonly #token = randomBytes(24).toString("base64url");
  readonly #host: Host;
  readonly #examples: Examples;
  #compiled: { site: Site; listing: readonly string[]; overlaid: Site; pages: PageSet } | undefined;

  static async open(host: Host): Promise<Tools> {
    if (host.env.ATP_TOOLS_USERS) return new Tools(host, host.env.ATP_TOOLS_USERS);
    const password = randomBytes(12).toString("base64url");
    return new Tools(host, `${TOOLS_USER}:${await hashPassword(password)}`, password);
  }

  private constructor(host: Host, users: unknown, madePassword?: string) {
    this.madePassword = madePassword;
    this.#host = host;
    this.#guard = new Guard(this.#own.config.paths, { env: { ATP_TOOLS_USERS: users }, log: host.log });
    this.#examples = new Examples(host);
  }

  get signInAdvice(): string {
    return this.madePassword ? `as user ${TOOLS_USER}, password ${this.madePassword}` : "for those in ATP_TOOLS_USERS";
  }

  answers(target: string): boolean {
    return target.startsWith(this.prefix) && /^([/?]|$)/.test(target.slice(this.prefix.length));
  }

  close(): Promise<void> {
    return this.#examples.close();
  }

  /** Sharing the site's engine, the tools share its connections and the state of its servers. */
  serve(site: Site, engine: Engine, finish: (outcome: Outcome) => Reply): NodeSite {
    const run = async (name: string, incoming: Incoming): Promise<Reply> =>
      (name === "example.atp" && (await this.#examples.redirect(incoming.query))) ||
      finish(await this.#run(site, engine, OVERLAY + name, incoming));
    return {
      ...engine.served,
      router: this.#router,
      guard: this.#guard,
      runner: { run, close: async () => {} },
      pathOf: (name) => path.join(TOOLS_FOLDER, name),
    };
  }

  async #run(site: Site, engine: Engine, name: string, incoming: Incoming): Promise<Outcome> {
    if (this.#compiled?.site !== site || this.#compiled.listing !== site.list()) {
      const selectOnly = [this.#host.env, ...variablesOfPaths(site)].some((each) => "DO_SQL_SELECT_ONLY" in each);
      const overlaid = overlay(this.#own, site, { ...describeSite(site), token: this.#token, selectOnly });
      this.#compiled = { site, listing: site.list(), overlaid, pages: new PageSet(overlaid, () => {}) };
    }
    const { overlaid, pages } = this.#compiled;
    const { output, diagnostics } = pages.get(name);
    if (!output) return diagnostics.filter(({ severity }) => severity === "error");
    const reply = await engine.run(name, output, incoming);
    return reply.failure ? [failureAsDiagnostic(overlaid, name, reply.failure)] : reply;
  }
}

/** What the tools offer in their lists: `toolsSite` in includes/site.inc. */
export function describeSite(site: Site): object {
  return {
    name: path.basename(site.root),
    defines: site.config.defines,
    ...Object.assign({}, ...families.map((family) => family.offers?.(site))),
    wsdlFiles: site.list().filter((name) => /\.wsdl$/i.test(name)),
  };
}

/** The old tools had a path of their own, so a variable that is set for any path may be meant for these. */
function variablesOfPaths({ config }: Site): object[] {
  return Object.values(config.paths).map(({ variables, variablesFrom }) => ({ ...variables, ...variablesFrom }));
}

/** The user's defines, dictionaries and other data, but the tools' own settings for how a page is read. */
function overlay(tools: Site, site: Site, description: object): Site {
  const json = JSON.stringify(description).replaceAll("<", "\\u003c");
  const files = new Map([[DESCRIPTION, new SourceFile(DESCRIPTION, `var toolsSite = ${json};\n`)]]);
  const ownName = (name: string): string | undefined =>
    name.startsWith(OVERLAY) ? name.slice(OVERLAY.length) : undefined;
  return {
    root: site.root,
    config: { ...site.config, backquotes: true, escape: "auto", globals: undefined, limits: tools.config.limits },
    globals: tools.globals,
    list: () => site.list(),
    find: (name) => (ownName(name) ? tools.find(ownName(name)!) && name : site.find(name)),
    readBytes: (name) => (ownName(name) ? tools.readBytes(ownName(name)!) : site.readBytes(name)),
    read(name, report) {
      if (!ownName(name)) return site.read(name, report);
      if (!files.has(name)) files.set(name, new SourceFile(name, tools.read(ownName(name)!, report).text));
      return files.get(name)!;
    },
  };
}
