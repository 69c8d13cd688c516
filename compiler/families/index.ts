import type { Family } from "./family.ts";
import { network } from "./network.ts";
import { pathway } from "./pathway.ts";
import { sql } from "./sql.ts";
import { transaction } from "./transaction.ts";
import { tuxedo } from "./tuxedo.ts";
import { xml } from "./xml.ts";

/** Every family of objects beyond the core. */
export const families: readonly Family[] = [sql, transaction, pathway, tuxedo, network, xml];
