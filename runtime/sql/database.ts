import { isWorker } from "../network/is-worker.ts";
import type { SiteContext } from "../settings.ts";
import { Catalog } from "./catalog/catalog.ts";
import type { CatalogContents, Engine } from "./engines/engine.ts";
import { openPostgres } from "./engines/postgres/index.ts";
import { openSqlite } from "./engines/sqlite/index.ts";
import { PlanCache } from "./plan-cache.ts";

/** What the compiler hands over from `atp.config.json`. */
export interface SqlSupply {
  database?: string;
  setup?: { name: string; text: string };
  /** Where the build found better-sqlite3, on a Node that needs it. */
  driverPath?: string;
}

export const DEFAULT_DATABASE = "sqlite:.atp/site.db";
const DEFAULT_CACHE_SIZE = 200;
const DEFAULT_POOL_SIZE = 10;

/** What all requests share. It holds no promise and, in workerd, no socket: those belong to one request there. */
export class Database {
  readonly engine: Engine;
  readonly plans: PlanCache;
  readonly setup: SqlSupply["setup"];
  catalog: Catalog | undefined;
  /** When the catalog's stamp was last compared with the database's. */
  checkedAt = 0;
  readonly #defines: Record<string, string>;

  constructor(site: SiteContext, supply: SqlSupply) {
    const cacheSize = readCount(site, "SQL_STATEMENT_CACHE_SIZE", 0) ?? DEFAULT_CACHE_SIZE;
    this.engine = openEngine(site, supply, cacheSize);
    this.plans = new PlanCache(this.engine.dialect, cacheSize);
    this.setup = supply.setup;
    this.#defines = site.settings.defines;
  }

  toCatalog(contents: CatalogContents): Catalog {
    return new Catalog(contents, this.#defines);
  }

  close(): Promise<void> {
    return this.engine.close();
  }
}

function openEngine(site: SiteContext, supply: SqlSupply, cacheSize: number): Engine {
  const given = site.env.ATP_DATABASE_URL as string | { connectionString: string } | undefined;
  const url = (typeof given === "object" ? given.connectionString : given) || supply.database || DEFAULT_DATABASE;
  const isWorkerd = isWorker();
  if (/^postgres(ql)?:\/\//.test(url)) {
    const size = readCount(site, "ATP_DATABASE_POOL_SIZE", 1) ?? DEFAULT_POOL_SIZE;
    const { pageSeconds } = site.settings.limits;
    return openPostgres({ url, size, mostPrepared: 4 * cacheSize, pageSeconds, isPerRequest: isWorkerd });
  }
  // The URL itself may hold a password, and stays out of the log.
  if (!/^sqlite:./.test(url)) throw new Error("the database's URL must be sqlite:PATH or postgres://...");
  const location = url.replace(/^sqlite:(\/\/)?/, "");
  // A Lambda's files go when it does. Only one who names such a path outright can mean that.
  if (isWorkerd || (site.env.AWS_LAMBDA_FUNCTION_NAME && !given)) {
    throw new Error("this host has no lasting disk for SQLite; set ATP_DATABASE_URL to a postgres:// URL");
  }
  return openSqlite(location, site.folder, supply.driverPath);
}

function readCount({ env }: SiteContext, name: string, least: number): number | undefined {
  if (env[name] === undefined || env[name] === "") return undefined;
  const count = Number(env[name]);
  if (!Number.isInteger(count) || count < least) throw new Error(`${name} must be a whole number, at least ${least}`);
  return count;
}
