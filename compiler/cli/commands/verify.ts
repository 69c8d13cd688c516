import fs from "node:fs";
import path from "node:path";
import { type Command, Option } from "commander";
import type { Finding, Findings } from "../../commands/verify/findings.ts";
import { formatOrigin } from "../../commands/verify/trace.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import { count } from "../../diagnostics/wording.ts";
import { pin } from "../../interpret/pin.ts";
import type { Site } from "../../site/site.ts";
import { collect, type TourOptions, tourSite, withTourOptions } from "../both-modes.ts";

interface VerifyOptions extends TourOptions {
  allowPost?: boolean;
  unescaped?: boolean;
  maskField?: string[];
  coverage: string;
  report?: string;
  verbose?: boolean;
}

/** Without `--verbose`: differences for each request, pages for each way of falling short, and those ways. */
const MOST_LISTED = 10;

export function addVerify(program: Command): void {
  withTourOptions(program.command("verify"))
    .description("compare compiled pages with the old site or with interpreted mode")
    .addOption(new Option("--against <url>", "ask the running old site for the same pages").conflicts("har"))
    .option("--allow-post", "send forms to the old site too")
    .addOption(new Option("--unescaped", 'compare the default escaping with "escape": "none"').conflicts("against"))
    .option("--mask-field <name>", "a form field whose value varies", collect)
    .option("--coverage <percent>", "fail if fewer of the pages asked for run to their end", "50")
    .option("--report <file>", "write the differences side by side, as one HTML page")
    .option("-v, --verbose", "list every request")
    .action(verify);
}

async function verify(folder: string, options: VerifyOptions): Promise<void> {
  const { compareAnswers } = await import("../../commands/verify/compare.ts");
  const { adviceOn, lacksBody, provesTooLittle, summarize } = await import("../../commands/verify/findings.ts");
  const { readMasks } = await import("../../commands/verify/masks.ts");
  const { recordedSite, runningSite } = await import("../../commands/verify/old-site.ts");
  const { Reach } = await import("../../commands/verify/reach.ts");
  const { formatVisit, readBase } = await import("../../commands/verify/visit.ts");
  const { against, har, unescaped, verbose = false } = options;
  const coverage = Number(/^([\d.]+)%?$/.exec(options.coverage)?.[1]);
  if (!(coverage <= 100)) throw new UsageError(`--coverage takes a number from 0 to 100, not "${options.coverage}"`);
  const masks = readMasks(options.mask, options.maskField);
  const isExact = against === undefined && har === undefined && !unescaped;
  if (isExact && options.maskField) throw new UsageError("--mask-field goes with --har, --against or --unescaped");
  if (against === undefined && options.allowPost) throw new UsageError("--allow-post goes with --against");
  const hasCrypto = !options.allowIo && !options.database;
  const pins = { hasCrypto, now: Date.now(), seed: 1998, state: new Int32Array(new SharedArrayBuffer(4)) };
  pin(globalThis, pins);
  const reference = (site: Site) => {
    if (against !== undefined) return runningSite(readBase(against, "--against"), site.config);
    return unescaped ? "unescaped" : isExact ? "interpreted" : recordedSite;
  };
  const counts = { requests: 0, failedAlike: 0, unrecorded: 0, withheld: 0 };
  const withhold = against === undefined || options.allowPost ? undefined : () => void counts.withheld++;

  await tourSite(folder, options, { reference, masks, pins, withhold, isTraced: true }, async (stops, sides, site) => {
    const labels: Findings["labels"] = [sides.expected.label, sides.actual.label];
    const reach = new Reach(sides.pages, (har ?? options.requests) !== undefined);
    const differing: Finding[] = [];
    for await (const stop of stops) {
      const [request, expected, actual] = [formatVisit(stop.visit), stop.expected.answer, stop.actual.answer];
      const comparison = compareAnswers(expected, actual, { isExact, masks }, stop.url, stop.page);
      reach.note(stop);
      counts.requests++;
      if (lacksBody(expected)) counts.unrecorded++;
      if (comparison.total > 0) {
        differing.push({ ...comparison, request, expected, actual: { ...actual, trace: undefined } });
        printFinding(differing.at(-1)!, labels, verbose);
      } else if (actual.failure) {
        counts.failedAlike++;
        print(`${request} fails in both modes`, `  ${actual.failure.position}: ${actual.failure.message}`);
      } else if (verbose) print(`${request} agrees: status ${actual.status}, ${count(actual.body.length, "byte")}`);
    }
    const findings = { ...counts, labels, differing, reach };
    console.log(summarize(findings));
    printReach(findings, verbose);
    print(...adviceOn(findings));
    const isHollow = provesTooLittle(findings, coverage);
    if (isHollow)
      print(`That proves too little: ${coverage}% of the pages asked for must be compared to their end (--coverage).`);
    if (options.report !== undefined) {
      const { renderReport } = await import("../../commands/verify/report.ts");
      fs.mkdirSync(path.dirname(options.report), { recursive: true });
      fs.writeFileSync(options.report, renderReport(findings, site));
      print(`The report is in ${options.report}.`);
    }
    return differing.length === 0 && !isHollow;
  });
}

function printFinding({ request, differences, total }: Finding, labels: Findings["labels"], verbose: boolean): void {
  const width = Math.max("written at".length, ...labels.map((label) => label.length)) + 2;
  const row = (label: string, text: string): string => `  ${`${label}:`.padEnd(width)}${text}`;
  const listed = verbose ? differences : differences.slice(0, MOST_LISTED);
  for (const { where, expected, actual, origin } of listed) {
    const show = (parts: string[]): string =>
      where.endsWith("body") ? JSON.stringify(parts.join("")) : parts.join("");
    print(`${request} differs at ${where}`, row(labels[0], show(expected)), row(labels[1], show(actual)));
    if (origin) print(row("written at", formatOrigin(origin)));
  }
  if (total > listed.length) print(`${request} differs in ${count(total - listed.length, "more place")}`);
}

function printReach({ reach }: Findings, verbose: boolean): void {
  const most = verbose ? Infinity : MOST_LISTED;
  const list = (pages: string[]): string =>
    pages.slice(0, most).join(", ") + (pages.length > most ? ` and ${pages.length - most} more` : "");
  const ended = [...reach.pages].flatMap(([page, { ending }]) => (ending === "ran to its end" ? page : []));
  const shortfalls = reach.shortfalls();
  if (shortfalls.length > 0 && ended.length > 0) print(`  ran to the end: ${list(ended)}`);
  for (const { ending, detail, pages } of shortfalls.slice(0, most))
    print(`  ${`${ending} ${detail}`.trim()}: ${list(pages)}`);
  if (shortfalls.length > most) print(`  --verbose lists ${shortfalls.length - most} more reasons`);
}

/** What a page or a recording says must not drive the terminal. */
function print(...lines: string[]): void {
  for (const line of lines) console.log(line.replace(/\p{Cc}+/gu, " "));
}
