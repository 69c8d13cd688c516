import type { Family } from "./family.ts";

export const pathway: Family = { name: "pathway", constructors: {}, types: {} };
