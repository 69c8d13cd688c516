import type { Family } from "./family.ts";

export const xml: Family = { name: "xml", constructors: {}, types: {} };
