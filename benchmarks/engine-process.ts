// One engine on one workload, in a process of its own, so that no other shapes its heap or its type feedback.
import { createHash } from "node:crypto";
import { ENGINES, type Render } from "./engines/index.ts";
import { loadWorkload } from "./workloads/index.ts";

export interface Sample {
  /** Of the first outputs, which cover every variant of the data. */
  digest: string;
  meanBytes: number;
}

const SAMPLED_RENDERS = 64;
const RENDERS_PER_LOOK = 16;

const [label, workload] = process.argv.slice(2);
const render = await ENGINES.find((engine) => engine.label === label)!.prepare(await loadWorkload(workload));
process.on("message", async (milliseconds: number) => process.send!(await time(render, milliseconds)));
process.on("disconnect", () => process.exit());
process.send!(await sample(render));

async function sample(run: Render): Promise<Sample> {
  const hash = createHash("sha256");
  let total = 0;
  for (let i = 0; i < SAMPLED_RENDERS; i++) {
    const bytes = await run();
    total += bytes.length;
    // Pug leaves an apostrophe as it is and writes no final line end. Neither changes what a browser shows.
    hash.update(Buffer.from(bytes).toString().replaceAll("&#39;", "'").trimEnd());
  }
  return { digest: hash.digest("hex"), meanBytes: total / SAMPLED_RENDERS };
}

/** Microseconds a render. */
async function time(run: Render, milliseconds: number): Promise<number> {
  const start = performance.now();
  let renders = 0;
  for (; performance.now() - start < milliseconds; renders += RENDERS_PER_LOOK) {
    for (let i = 0; i < RENDERS_PER_LOOK; i++) {
      const result = run();
      if ((result instanceof Promise ? await result : result).length === 0) throw new Error("a render gave no bytes");
    }
  }
  return ((performance.now() - start) * 1000) / renders;
}
