import { compile } from "pug";
import type { Workload } from "../workloads/index.ts";
import type { Render } from "./index.ts";

export function prepare({ template, nextData }: Workload): Render {
  const render = compile(template("pug"), { self: true, compileDebug: false });
  return () => Buffer.from(render(nextData()));
}
