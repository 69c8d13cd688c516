import { count } from "../../diagnostics/wording.ts";
import { type Answer, redirectOf } from "./answer.ts";
import type { Comparison } from "./compare.ts";
import type { Reach } from "./reach.ts";

export interface Finding extends Comparison {
  request: string;
  expected: Answer;
  actual: Answer;
}

/** All that one run of `verify` learned. */
export interface Findings {
  labels: [expected: string, actual: string];
  /** The requests whose answers differ. */
  differing: Finding[];
  requests: number;
  failedAlike: number;
  /** Answers that the recording has no body for. */
  unrecorded: number;
  /** Forms that were not sent to the old site. */
  withheld: number;
  reach: Reach;
}

export function lacksBody(answer: Answer): boolean {
  return answer.lacksBody === true && redirectOf(answer) === undefined;
}

export function summarize({ differing, requests, failedAlike, reach }: Findings): string {
  const total = differing.reduce((sum, finding) => sum + finding.total, 0);
  const [ended, all] = [reach.count("ran to its end"), reach.pages.size];
  const verdict = total === 0 ? "no differences" : count(total, "difference");
  const failed = failedAlike > 0 ? `; ${failedAlike} failed alike in both modes` : "";
  const reached =
    ended === all
      ? "Every page ran to its end."
      : `${ended === 0 ? "None" : `Only ${ended}`} of ${count(all, "page")} ran to the end.`;
  return `${count(requests, "request")} to ${count(all - reach.count("not asked for"), "page")}: ${verdict}${failed}.\n${reached}`;
}

/** What the run left unproven, and how to prove it. */
export function adviceOn({ differing, unrecorded, withheld, reach }: Findings): string[] {
  const fields = new Set(differing.flatMap(({ differences }) => differences.flatMap(({ field }) => field ?? [])));
  const advice = [...fields].map((name) => `If the hidden field ${name} is meant to vary, add --mask-field ${name}.`);
  if (unrecorded > 0) {
    advice.push(
      `The recording has no body for ${count(unrecorded, "answer")}, so only status and headers were compared. Record with "Preserve log" on, and save with content.`,
    );
  }
  if (withheld > 0)
    advice.push(`The old site was spared ${count(withheld, "form")}. --allow-post sends them, for real.`);
  if (reach.count("ran to its end") < reach.pages.size) {
    advice.push(
      "To reach the rest, sign in and use those pages in a browser, and give its recording as --har FILE. Or list requests in --requests FILE; --user NAME stands for a password.",
    );
  }
  if (reach.count("only failed") > 0)
    advice.push("Pages that need their servers or data take --allow-io or --database URL.");
  return advice;
}

/** Whether fewer than `percent` of the pages that were asked for ran to their end, or no body could be compared. */
export function provesTooLittle({ reach, requests, unrecorded }: Findings, percent: number): boolean {
  const asked = reach.pages.size - reach.count("not asked for");
  return percent > 0 && (requests === unrecorded || reach.count("ran to its end") * 100 < asked * percent);
}
