// What compiled pages import. Nothing here does work on import, so a page bundles only what it names.
export type { Dynamic } from "./dynamic.ts";
export { dynamic } from "./dynamic.ts";
export { ATPException } from "./errors.ts";
export { detachable, link } from "./link.ts";
export * from "./output/escapers.ts";
export { fixed } from "./output/fixed.ts";
export type { Page } from "./page.ts";
export type { Header } from "./response.ts";
export { ByName, indirectEval, namePart, refuseCode, stringPart } from "./language/by-name.ts";
export { Dispatcher } from "./language/dispatch.ts";
export { executing } from "./language/execute.ts";
export { construct, constructible, sloppyArguments, writtenAs } from "./language/functions.ts";
export { declareIn, globalObject, globalValue, sloppyThis } from "./language/global-object.ts";
export { uneval } from "./language/legacy.ts";
export { addLegacyMembers, Realm } from "./language/realm.ts";
export { lenient, remove, sloppy } from "./language/sloppy.ts";
export { assignedConstant, defined, notDefined, orUndefined, unset } from "./language/unset.ts";
export { isInScope, methodOf, Within, withObject } from "./language/with.ts";
