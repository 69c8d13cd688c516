import { isWorker } from "../network/is-worker.ts";
import type { SiteContext } from "../../support/settings.ts";
import { faultOfUrl } from "./engines/postgres/address.ts";

/** `file` is an absolute path, or `:memory:`. */
export type Location = { kind: "postgres"; url: string } | { kind: "sqlite"; file: string };

const DEFAULT_DATABASE = "sqlite:.atp/site.db";
const MEMORY = ":memory:";

/**
 * Where the site's database is, given the `database` of its configuration. It is settled once, and a deployed site logs
 * it then. Throws if the URL is malformed, or of no use on this host.
 */
export function locateDatabase(site: SiteContext, configured: string | undefined): Location {
  return site.shared("the database's location", () => {
    const tell = (line: string): void => site.deployment && site.log(line);
    const binding = site.env.ATP_DATABASE_URL as string | { connectionString: string } | undefined;
    const given = typeof binding === "object" ? binding.connectionString : binding;
    const url = given || configured || DEFAULT_DATABASE;
    // The URL itself may hold a password, and stays out of the log.
    const malformed = (fault: string): Error =>
      new Error(`${given ? "ATP_DATABASE_URL" : '"database" in atp.config.json'} is malformed: ${fault}`);
    if (/^postgres(ql)?:\/\//.test(url)) {
      const fault = faultOfUrl(url);
      if (fault) throw malformed(fault);
      tell(`Database: PostgreSQL${describeServer(url)}`);
      return { kind: "postgres", url };
    }
    const written = /^sqlite:(?:\/\/)?(.*)/s.exec(url)?.[1];
    if (!written) throw malformed("the database's URL must be sqlite:PATH or postgres://...");
    // A Lambda's files go when it does. Only one who names such a path outright can mean that.
    if (isWorker() || (site.env.AWS_LAMBDA_FUNCTION_NAME && !given)) {
      throw new Error("this host has no lasting disk for SQLite; set ATP_DATABASE_URL to a postgres:// URL");
    }
    if (written !== MEMORY) return { kind: "sqlite", file: placeFile(site, written, tell) };
    tell("Database: SQLite, kept only until this process ends");
    return { kind: "sqlite", file: MEMORY };
  });
}

function describeServer(url: string): string {
  const { host = "", pathname = "", search = "", hash = "" } = URL.parse(url) ?? {};
  // With a later @, what passes for the host may be a piece of the password.
  return host && !(pathname + search + hash).includes("@") ? ` at ${host}${pathname}` : "";
}

function placeFile(site: SiteContext, written: string, tell: (line: string) => void): string {
  const { existsSync } = process.getBuiltinModule("node:fs");
  const inFolder = process.getBuiltinModule("node:path").resolve(site.folder ?? "", written);
  const inData = placeInDataFolder(site, written);
  // A site that had ATP_DATA_DIR for its XML files alone must not come up with an empty database.
  const file = inData === undefined || existsSync(inFolder) ? inFolder : inData;
  tell(`Database: SQLite at ${file}${existsSync(file) ? "" : " (new)"}`);

  const build = site.deployment?.folder;
  const move = "stop the server and move the file, with any -wal file beside it,";
  if (build !== undefined && isWithin(followLinks(build), followLinks(file))) {
    let remedy = "Set ATP_DATA_DIR to a folder outside the build";
    if (!followsDataFolder(written)) remedy += ", and name the file by a relative path without ..";
    if (inData !== undefined && !isWithin(followLinks(build), followLinks(inData)))
      remedy = `To keep it under ATP_DATA_DIR, ${move} to ${inData}`;
    else if (existsSync(file)) remedy += `; then ${move} to the place that the next start names`;
    tell(`warning: the database is inside the build, so replacing ${build} loses its data. ${remedy}`);
  }
  if (inData !== undefined && file !== inData && existsSync(inData))
    tell(`warning: ${inData}, under ATP_DATA_DIR, is not used while ${file} exists`);
  return file;
}

/** In `.atp`, because no page's `load` or `save` can name a folder that starts with a dot. */
function placeInDataFolder({ env, folder = "" }: SiteContext, written: string): string | undefined {
  if (!env.ATP_DATA_DIR || !followsDataFolder(written)) return undefined;
  const { normalize, resolve } = process.getBuiltinModule("node:path");
  return resolve(folder, String(env.ATP_DATA_DIR), ".atp", normalize(written).replace(/^\.atp[\\/]/, ""));
}

/** A path that is absolute, or leads out of the site's folder, already says where the file is to be. */
function followsDataFolder(written: string): boolean {
  const { isAbsolute, normalize, sep } = process.getBuiltinModule("node:path");
  return !isAbsolute(written) && normalize(written).split(sep)[0] !== "..";
}

function isWithin(folder: string, file: string): boolean {
  const { join, sep } = process.getBuiltinModule("node:path");
  return file.startsWith(join(folder, sep));
}

/** As far as the path exists. */
function followLinks(path: string): string {
  const { basename, dirname, join } = process.getBuiltinModule("node:path");
  try {
    return process.getBuiltinModule("node:fs").realpathSync(path);
  } catch {
    return dirname(path) === path ? path : join(followLinks(dirname(path)), basename(path));
  }
}
