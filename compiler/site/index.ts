export { findSiteRoot, listPages, loadSite } from "./load-site.ts";
export { settingsOf } from "./settings.ts";
export { isExcluded } from "./exclude.ts";
