import type { Family, LinkedSite } from "../page/family.ts";
import type { Site } from "../site/site.ts";
import { network } from "./network/index.ts";
import { pathway } from "./pathway/index.ts";
import { sql } from "./sql/index.ts";
import { transaction } from "./transaction/index.ts";
import { tuxedo } from "./tuxedo/index.ts";
import { xml } from "./xml/index.ts";

/** Every family of objects beyond the core. */
export const families: readonly Family[] = [sql, transaction, pathway, tuxedo, network, xml];

/** The site as the page's stages take it. */
export function withFamilies(site: Site): LinkedSite {
  return { ...site, families };
}
