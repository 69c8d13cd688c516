import path from "node:path";
import type { DebugConfiguration } from "vscode";

export interface Launch extends Partial<DebugConfiguration> {
  site: string;
  build?: string;
  args?: string[];
}

/** Hands a launch of ours to VS Code's debugger for Node. `atpc` is the path of the command line's script. */
export function toNodeLaunch({ site, build, args = [], ...rest }: Launch, atpc: string): DebugConfiguration {
  const inSite = path.join(site, "*");
  return {
    name: "Debug the ATP site",
    cwd: site,
    skipFiles: ["<node_internals>/**", "**/node_modules/**"],
    autoAttachChildProcesses: false,
    ...rest,
    type: "node",
    request: "launch",
    program: build ? path.join(build, "index.mjs") : atpc,
    args: build ? args : ["dev", site, ...args],
    // A page is loaded when it is first asked for, and runs at once.
    pauseForSourceMap: true,
    outFiles: build ? [path.join(build, "**/*.mjs")] : [],
    resolveSourceMapLocations: ["**", "!**/node_modules/**"],
    sourceMapPathOverrides: { "atp:///*": inSite, "site:*": inSite },
  };
}
