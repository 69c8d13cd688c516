// What compiled pages import. Nothing here does work on import, so a page bundles only what it names.
export type { Dynamic } from "./dynamic.ts";
export { dynamic } from "./dynamic.ts";
export { ATPException } from "./errors.ts";
export { detachable, link } from "./link.ts";
export * from "./output/escapers.ts";
export { fixed } from "./output/fixed.ts";
export type { Page } from "./page.ts";
export type { Header } from "./response.ts";
