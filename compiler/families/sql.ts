import type { Family } from "./family.ts";

export const sql: Family = { name: "sql", constructors: {}, types: {} };
