// Compiled against interpreted mode as a user compares them, by `atpc bench`.
import fs from "node:fs";
import path from "node:path";
import { packageRoot } from "../compiler/package/root.ts";
import { atpc } from "../test/support/processes.ts";
import { siteOf } from "./engines/site.ts";
import { ratio, type Result } from "./result.ts";
import { WORKLOADS } from "./workloads/index.ts";

interface Timed {
  request: string;
  outcome: string;
  timing?: { ratio: number };
}

export async function measureInterpreted(): Promise<Result[]> {
  const examples = path.join(packageRoot, "examples");
  const sites = [
    // The tools answer nobody who has no password.
    ...fs.readdirSync(examples).flatMap((name) => (name === "tools" ? [] : [[name, path.join(examples, name)]])),
    ...WORKLOADS.flatMap((workload) => (workload.database ? [[workload.name, siteOf(workload).root]] : [])),
  ];
  const pages = sites.flatMap(([name, folder]) => {
    const requests: Timed[] = JSON.parse(atpc(folder, "bench", "--format", "json").stdout).requests;
    return requests.flatMap(({ request, outcome, timing }) =>
      outcome === "page" && timing
        ? { name: `${name} ${request.split(/[ ?]/, 2).join(" ")}`, speed: timing.ratio }
        : [],
    );
  });
  const [worst] = pages.toSorted((a, b) => a.speed - b.speed);
  const measure = `Against interpreted mode, the worst of ${pages.length} pages by atpc bench (${worst.name})`;
  return [ratio(measure, worst.speed, { least: 2 })];
}
