import type { Family } from "./family.ts";

export const tuxedo: Family = { name: "tuxedo", constructors: {}, types: {} };
