import { Eta } from "eta";
import type { Workload } from "../workloads/index.ts";
import type { Render } from "./index.ts";

export function prepare({ template, nextData }: Workload): Render {
  const eta = new Eta({ autoTrim: false, debug: false, useWith: false });
  const render = eta.compile(template("eta"));
  return () => Buffer.from(render.call(eta, nextData()));
}
