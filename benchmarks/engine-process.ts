// One engine on one workload, in a process of its own, so that no other shapes its heap or its type feedback.
import { ENGINES, type Render } from "./engines/index.ts";
import { workloadNamed } from "./workloads/index.ts";

const SAMPLED_RENDERS = 4;

const [label, workload] = process.argv.slice(2);
const render = await ENGINES.find((engine) => engine.label === label)!.prepare(workloadNamed(workload));
/** Renders between two looks at the clock. It grows until a look costs nothing beside them. */
let batch = 1;
process.on("message", async (milliseconds: number) => process.send!(await time(render, milliseconds)));
process.on("disconnect", () => process.exit());
const outputs: string[] = [];
for (let i = 0; i < SAMPLED_RENDERS; i++) outputs.push(Buffer.from(await render()).toString());
process.send!(outputs);

/** Microseconds a render. */
async function time(run: Render, milliseconds: number): Promise<number> {
  const start = performance.now();
  let renders = 0;
  for (let now = start; now - start < milliseconds;) {
    for (let i = 0; i < batch; i++) {
      const result = run();
      if ((result instanceof Promise ? await result : result).length === 0) throw new Error("a render gave no bytes");
    }
    renders += batch;
    const before = now;
    now = performance.now();
    if (now - before < 0.2) batch *= 2;
  }
  return ((performance.now() - start) * 1000) / renders;
}
