import type { Family } from "./family.ts";

export const network: Family = { name: "network", constructors: {}, types: {} };
