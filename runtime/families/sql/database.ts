import { isWorker } from "../network/is-worker.ts";
import type { SiteContext } from "../../support/settings.ts";
import { Catalog } from "./catalog/catalog.ts";
import type { CatalogContents, Engine } from "./engines/engine.ts";
import { openPostgres } from "./engines/postgres/index.ts";
import { locateDatabase, type Location } from "./location.ts";
import { PlanCache } from "./plan-cache.ts";
import { openSqliteOnDemand } from "./sqlite-on-demand.ts";

/** What the compiler hands over from `atp.config.json`. */
export interface SqlSupply {
  database?: string;
  setup?: { name: string; text: string };
  /** Where the build found better-sqlite3, on a Node that needs it. */
  driverPath?: string;
}

export interface Setup extends NonNullable<SqlSupply["setup"]> {
  /** Called by the one instance that runs it. */
  onRun(): void;
}

const DEFAULT_CACHE_SIZE = 200;
const DEFAULT_POOL_SIZE = 10;

/** What all requests share. It holds no promise and, in workerd, no socket: those belong to one request there. */
export class Database {
  readonly engine: Omit<Engine, "dialect">;
  readonly plans: PlanCache;
  readonly setup: Setup | undefined;
  catalog: Catalog | undefined;
  /** When the catalog's stamp was last compared with the database's. */
  checkedAt = 0;
  readonly #defines: Record<string, string>;

  constructor(site: SiteContext, supply: SqlSupply) {
    const cacheSize = readCount(site, "SQL_STATEMENT_CACHE_SIZE", 0) ?? DEFAULT_CACHE_SIZE;
    const location = locateDatabase(site, supply.database);
    this.engine = openEngine(site, location, supply, cacheSize);
    this.plans = new PlanCache(location.kind, cacheSize);
    const { setup } = supply;
    this.setup = setup && {
      ...setup,
      onRun: () => site.deployment && site.log(`The database has no tables: running ${setup.name}`),
    };
    this.#defines = site.settings.defines;
  }

  toCatalog(contents: CatalogContents): Catalog {
    return new Catalog(contents, this.#defines);
  }

  close(): Promise<void> {
    return this.engine.close();
  }
}

function openEngine(site: SiteContext, location: Location, supply: SqlSupply, cacheSize: number): Database["engine"] {
  if (location.kind === "sqlite") return openSqliteOnDemand(location.file, site.folder, supply.driverPath);
  const { url } = location;
  const size = readCount(site, "ATP_DATABASE_POOL_SIZE", 1) ?? DEFAULT_POOL_SIZE;
  const { pageSeconds } = site.settings.limits;
  return openPostgres({ url, size, mostPrepared: 4 * cacheSize, pageSeconds, isPerRequest: isWorker() });
}

function readCount({ env }: SiteContext, name: string, least: number): number | undefined {
  if (env[name] === undefined || env[name] === "") return undefined;
  const count = Number(env[name]);
  if (!Number.isInteger(count) || count < least) throw new Error(`${name} must be a whole number, at least ${least}`);
  return count;
}
