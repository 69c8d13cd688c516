import type { Family } from "./family.ts";

export const transaction: Family = { name: "transaction", constructors: {}, types: {} };
