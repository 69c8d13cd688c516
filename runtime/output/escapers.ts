// What compiled pages and interpreted mode escape with.
export * from "./place/escapers.ts";
export { asDeferred, asFound, resolveDeferred } from "./place/found.ts";
export { type Escaper, orOwn, unquoted } from "./place/variants.ts";
