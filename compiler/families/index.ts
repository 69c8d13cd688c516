import type { Family } from "./family.ts";

/** Every family of objects beyond the core. */
export const families: readonly Family[] = [];
