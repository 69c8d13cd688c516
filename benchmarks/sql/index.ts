// The parts of the benchmark that need a database. Each loads only when it is run.
import type { Result } from "../result.ts";

export const SQL_PARTS: Record<string, () => Promise<Result[]>> = {
  "sql-page": async () => (await import("./page.ts")).measurePage(),
  "sql-memory": async () => (await import("./memory.ts")).measureMemory(),
  "sql-start": async () => (await import("./cold-start.ts")).measureColdStart(),
  "sql-indexes": async () => (await import("./indexes.ts")).measureIndexes(),
  "sql-load": async () => (await import("./load.ts")).measureLoads(),
};
