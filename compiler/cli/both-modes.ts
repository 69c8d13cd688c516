// What `verify` and `bench` share.
import type { Command } from "commander";
import { Report } from "../diagnostics/diagnostic.ts";
import { printDiagnostics } from "../diagnostics/print.ts";
import type { Pins } from "../interpret/pin.ts";
import type { BothModes } from "../commands/verify/both-modes.ts";
import type { Permissions } from "../commands/verify/scratch.ts";
import type { Stop } from "../commands/verify/tour.ts";
import { openSite } from "./open-site.ts";
import { exitWhenFlushed, SITE_HAS_ERRORS } from "./terminal.ts";

export interface TourOptions extends Permissions {
  requests?: string;
  user?: string;
}

export function withTourOptions(command: Command): Command {
  return command
    .argument("[site]", "the site's folder", ".")
    .option("--requests <file>", "make these requests only, one to a line: GET /a.atp?id=1 or POST /b.atp id=1")
    .option("--user <name>", "run as if this user had given a password, in REMOTE_USER")
    .option("--allow-io", "let pages reach the network, server programs and gateways")
    .option("--database <url>", "use this database as it is, in place of a scratch one");
}

/** Opens the site in both modes and hands `work` a tour of it. `work` tells whether all was well. Ends the process. */
export async function tourSite(
  folder: string,
  options: TourOptions & { pins?: Pins },
  work: (stops: AsyncIterable<Stop>, modes: BothModes) => Promise<boolean>,
): Promise<void> {
  const { openBothModes } = await import("../commands/verify/both-modes.ts");
  const { tour } = await import("../commands/verify/tour.ts");
  const { readVisits } = await import("../commands/verify/visit.ts");
  const listed = options.requests === undefined ? undefined : readVisits(options.requests);
  const report = new Report();
  const site = await openSite(folder, report);
  const modes = report.hasErrors ? undefined : await openBothModes(site, options, report);
  const errors = report.all.filter(({ severity }) => severity === "error");
  printDiagnostics(errors);
  // A page may leave behind a promise that fails.
  process.on("unhandledRejection", () => {});
  let isWell = false;
  try {
    if (modes?.pages.length) isWell = await work(tour(modes, listed), modes);
  } finally {
    await modes?.close();
  }
  await exitWhenFlushed(isWell && errors.length === 0 ? 0 : SITE_HAS_ERRORS);
}
