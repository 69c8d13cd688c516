import type { Command } from "commander";
import { count } from "../../diagnostics/wording.ts";
import { pin } from "../../interpret/pin.ts";
import { type TourOptions, tourSite, withTourOptions } from "../both-modes.ts";

export function addVerify(program: Command): void {
  withTourOptions(program.command("verify"))
    .description("run pages compiled and interpreted, and show any difference")
    .option("-v, --verbose", "list every request")
    .action(verify);
}

async function verify(folder: string, options: TourOptions & { verbose?: boolean }): Promise<void> {
  const { compareReplies } = await import("../../commands/verify/compare.ts");
  const { formatVisit } = await import("../../commands/verify/visit.ts");
  const hasCrypto = !options.allowIo && !options.database;
  const pins = { hasCrypto, now: Date.now(), seed: 1998, state: new Int32Array(new SharedArrayBuffer(4)) };
  pin(globalThis, pins);
  await tourSite(folder, { ...options, pins }, async (stops) => {
    const pages = new Set<string>();
    let [requests, differences, failures] = [0, 0, 0];
    for await (const { visit, page, interpreted, compiled } of stops) {
      pages.add(page);
      requests++;
      const difference = compareReplies(interpreted, compiled);
      if (difference) {
        differences++;
        console.log(`${formatVisit(visit)} differs at ${difference.where}`);
        console.log(`  interpreted: ${difference.interpreted}\n  compiled:    ${difference.compiled}`);
      } else if (compiled.failure) {
        failures++;
        const { position, message } = compiled.failure;
        console.log(`${formatVisit(visit)} fails in both modes\n  ${position}: ${message}`);
      } else if (options.verbose) {
        console.log(`${formatVisit(visit)} agrees: status ${compiled.status}, ${count(compiled.body.length, "byte")}`);
      }
    }
    const verdict = differences === 0 ? "no differences" : count(differences, "difference");
    const failed = failures > 0 ? `; ${failures} failed alike in both modes` : "";
    console.log(`${count(requests, "request")} to ${count(pages.size, "page")}: ${verdict}${failed}.`);
    return differences === 0;
  });
}
