import { notCarriedOver } from "../../diagnostics/catalogue/migrate.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import type { Site } from "../../site/site.ts";
import { nameUserVariables } from "./locks.ts";
import { type Filemap, keysFor, locate } from "./paths.ts";
import { type Directive, readDirectives } from "./read-config.ts";
import { carryRegionCommand, mayKeepOut, type PathSettings } from "./regions.ts";

/** The settings of atp.config.json that an old configuration can decide. */
export interface MigratedConfig {
  defines?: Record<string, string>;
  extensions?: string[];
  backquotes?: boolean;
  paths?: Record<string, PathSettings>;
}

/** Outside a region that could be read, these hold for the whole site. */
const RESTRICTS = /^(RequirePassword|RequireSecureTransport|SI_RequireSI|AllowHost|DenyHost|Deny)$/i;

/**
 * Reads an iTP WebServer configuration for a site, and reports each line that it does not carry over.
 * @example const config = migrateConfig("conf/atp.config", loadSite("pages", report), report);
 */
export function migrateConfig(file: string, site: Site, report: Report): MigratedConfig {
  const directives = readDirectives(file, report);
  const filemaps = directives.flatMap((directive) => filemapOf(directive) ?? []);
  const config: MigratedConfig = {};
  const paths: Record<string, PathSettings> = {};
  const regionCommands = new Map<Directive, string[]>();
  for (const directive of directives) {
    const pattern = filemapOf(directive) ? undefined : regionOf(directive);
    if (pattern !== undefined) regionCommands.set(directive, keysFor(pattern, filemaps, site));
  }
  const userVariables = nameUserVariables(
    [...regionCommands].flatMap(([directive, keys]) => (mayKeepOut(directive) ? { directive, keys } : [])),
  );
  for (const directive of directives) {
    const { name, args, span, isConditional } = directive;
    const filemap = filemapOf(directive);
    const keys = regionCommands.get(directive);
    let hint: string | undefined;
    if (filemap) hint = explainFilemap(filemap, locate(filemap, filemaps, site));
    else if (keys) carryRegionCommand(directive, keys, paths, userVariables, report);
    else if (isConditional) hint = "It stands under a condition. If it should hold, set it in atp.config.json.";
    else hint = carry(directive, config, directives);
    if (hint) report.add(notCarriedOver(span, /^env$/i.test(name) ? `${name} ${args[0]?.split("=")[0]}` : name, hint));
  }
  return Object.keys(paths).length > 0 ? { ...config, paths } : config;
}

/** The pattern of the paths that a directive holds for, if it is a region's command or may hide one. */
function regionOf({ name, args, region }: Directive): string | undefined {
  if (region !== undefined) return region;
  if (name.toLowerCase() === "region") return args.find((arg) => /^[/*]/.test(arg)) ?? "/*";
  return RESTRICTS.test(name) || /\bRequirePassword\b/i.test(args.join(" ")) ? "/*" : undefined;
}

/** Gives what to do about a directive that cannot be carried over. */
function carry(
  { name, args, server }: Directive,
  config: MigratedConfig,
  all: readonly Directive[],
): string | undefined {
  if (server !== undefined && !/atp/i.test(server)) return "It is for a server class that does not run ATP.";
  switch (name.toLowerCase()) {
    case "mapdefine":
      if (args.length !== 2 || !/^=[a-z_][\w^-]*$/i.test(args[0])) return 'Add it under "defines" in atp.config.json.';
      (config.defines ??= {})[args[0].toLowerCase()] = toGuardianName(args[1]);
      return undefined;
    case "env":
      return carryVariable(args.join("="), config);
    case "pathwaymimemap": {
      const extension = atpExtension(args, all);
      if (!extension)
        return 'Its server class does not seem to run ATP. If it does, add the extension to "extensions".';
      if (extension !== ".atp") config.extensions = [...new Set([...(config.extensions ?? [".atp"]), extension])];
      return undefined;
    }
    case "mimetype": {
      const maps = all.filter((each) => each.name.toLowerCase() === "pathwaymimemap");
      const extensions = args.slice(1).flatMap((list) => list.toLowerCase().split(/\s+/));
      const isForPages = extensions.every((each) => maps.some((map) => atpExtension(map.args, all) === `.${each}`));
      return isForPages ? undefined : "Static files have the usual types. A page sets its own with a META tag.";
    }
    case "source":
      return "The file is not here, and any password in it is not known. Copy it beside this one, and start again.";
    default:
      return server === undefined
        ? "It has no counterpart. Listening, TLS and logs are the host's affair."
        : "A built site is one process, or is scaled by its host.";
  }
}

function carryVariable(assignment: string, config: MigratedConfig): string | undefined {
  const [name, ...value] = assignment.split("=");
  if (name === "ATP_DISABLE_BACKQUOTE") return void (config.backquotes = /^(0|no|false|off)$/i.test(value.join("=")));
  return /^(ATP_(COMPILE|\w*CACHE)|\w+_CACHE_SIZE)/.test(name)
    ? "Pages, dictionaries and field tables are compiled ahead of time, so there is no cache to tune."
    : "If the site's own modules or server programs need it, set it in the host's environment.";
}

function atpExtension([extension, target = ""]: readonly string[], all: readonly Directive[]): string | undefined {
  const serverClass = target.toLowerCase().split(":").at(-1)!;
  const runsAtp = all.some(
    ({ server = "" }) => /atp/i.test(server) && server.toLowerCase().split(" ").includes(serverClass),
  );
  const isPage =
    /^\w+$/.test(extension ?? "") && (/atp/i.test(`${extension} ${serverClass}`) || (serverClass && runsAtp));
  return isPage ? `.${extension.toLowerCase()}` : undefined;
}

/** `/G/data/bank/customer` is OSS's way to write `$data.bank.customer`. */
function toGuardianName(name: string): string {
  const [, node, rest] = /^(?:\/E\/(\w+))?\/G\/(.+?)\/?$/.exec(name) ?? [];
  return rest ? `${node ? `\\${node}.` : ""}$${rest.replaceAll("/", ".")}` : name;
}

function filemapOf({ name, args }: Directive): Filemap | undefined {
  const [prefix, folder] = args.filter((arg) => !arg.startsWith("-")).map((arg) => arg.replace(/\/+$/, ""));
  return name.toLowerCase() === "filemap" && folder !== undefined ? { prefix, folder } : undefined;
}

function explainFilemap({ prefix }: Filemap, place: string | undefined): string | undefined {
  if (place === prefix) return undefined;
  if (place === undefined) return `Its folder is not in this site. To serve it, copy it to .${prefix}/.`;
  return `What was under ${prefix}/ is now under ${place}/, and its regions have moved with it. To keep the old URLs, put those files in .${prefix}/.`;
}
