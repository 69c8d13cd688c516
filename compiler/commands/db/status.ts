import {
  compareScripts,
  describeAmiss,
  describeEditedSetup,
  type Migration,
} from "../../../runtime/families/sql/scripts/apply.ts";
import { count } from "../../diagnostics/wording.ts";
import type { SiteDatabase } from "../sql/database.ts";

/** Changes nothing. False if `migrate` would refuse to go on. */
export async function printStatus(database: SiteDatabase, scripts: Migration[]): Promise<boolean> {
  const { setup } = database.supply;
  const standing = await compareScripts((await database.look()).history, setup, scripts);
  const { migrations } = standing;
  if (setup) console.log(`${standing.setup!.padEnd(8)} ${setup.name}  (setup)`);
  for (const { state, name, at } of migrations)
    console.log(`${state.padEnd(8)} ${name}${at ? `  ${at.slice(0, 19)}Z` : ""}`);

  const amiss = migrations.filter(({ state }) => state === "edited" || state === "late");
  const pending = migrations.filter(({ state }) => state === "pending").length + Number(standing.setup === "pending");
  if (standing.setup === "edited") console.error(`warning: ${describeEditedSetup(setup!.name)}`);
  for (const each of amiss) console.error(`error: ${describeAmiss(each)}`);
  if (pending > 0) console.log(`${count(pending, "script")} to apply.`);
  else if (amiss.length === 0) console.log("Nothing to apply.");
  return amiss.length === 0;
}
