// The entry of a bundle that the compiler loads into its own process. It carries its own copy of the runtime.
import built from "#site";
import type { ContextOptions } from "../../runtime/site/context.ts";
import type { PageRunner } from "../../runtime/site/runner.ts";
import { openBuiltSite } from "../../runtime/site/served-site.ts";

export function open(host: Omit<ContextOptions, "settings">): PageRunner {
  return openBuiltSite(built, host).runner;
}
