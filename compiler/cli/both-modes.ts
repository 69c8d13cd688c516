// What `verify` and `bench` share.
import { type Command, Option } from "commander";
import { Report } from "../diagnostics/diagnostic.ts";
import { printDiagnostics } from "../diagnostics/print.ts";
import type { PlanOptions } from "../commands/verify/plan.ts";
import type { Permissions } from "../commands/verify/scratch.ts";
import type { SideOptions, Sides } from "../commands/verify/sides.ts";
import type { Stop, TourRules } from "../commands/verify/tour.ts";
import type { Site } from "../site/site.ts";
import { openSite } from "./open-site.ts";
import { exitWhenFlushed, SITE_HAS_ERRORS } from "./terminal.ts";

export interface TourOptions extends Permissions, PlanOptions {
  mask?: string[];
}

export function withTourOptions(command: Command): Command {
  return command
    .argument("[site]", "the site's folder", ".")
    .option("--requests <file>", "make these requests only, one to a line: GET /a.atp?id=1 or POST /b.atp id=1")
    .addOption(new Option("--har <file>", "replay a browser's recording of the old site").conflicts("requests"))
    .option("--base <url>", "the address of the site's root in the recording, if it is not found rightly")
    .option("--mask <pattern>", "a regular expression for text that varies, such as a date or a token", collect)
    .option("--user <name>", "run as if this user had given a password, in REMOTE_USER")
    .option("--allow-io", "let pages reach the network, server programs and gateways")
    .option("--database <url>", "use this database as it is, in place of a scratch one");
}

/** For an option that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

interface Setup extends TourRules, Pick<SideOptions, "isTraced"> {
  reference(site: Site): SideOptions["reference"];
}

/** Opens both sides and hands `work` a tour of them. `work` tells whether all was well. Ends the process. */
export async function tourSite(
  folder: string,
  options: TourOptions,
  setup: Setup,
  work: (stops: AsyncIterable<Stop>, sides: Sides, site: Site) => Promise<boolean>,
): Promise<void> {
  const { openSides } = await import("../commands/verify/sides.ts");
  const { tour } = await import("../commands/verify/tour.ts");
  const { readPlan } = await import("../commands/verify/plan.ts");
  const planFor = readPlan(options);
  const report = new Report();
  const site = await openSite(folder, report);
  const sideOptions = { ...options, ...setup, reference: setup.reference(site) };
  const sides = report.hasErrors ? undefined : await openSides(site, sideOptions, report);
  const errors = report.all.filter(({ severity }) => severity === "error");
  printDiagnostics(errors);
  // A page may leave behind a promise that fails.
  process.on("unhandledRejection", () => {});
  let isWell = false;
  try {
    if (sides?.pages.length) isWell = await work(tour(sides, planFor(site, sides.pages), setup), sides, site);
  } finally {
    await sides?.close();
  }
  await exitWhenFlushed(isWell && errors.length === 0 ? 0 : SITE_HAS_ERRORS);
}
