import path from "node:path";
import { decode } from "@jridgewell/sourcemap-codec";
import type { BuildOptions } from "esbuild";
import { PAGE_SOURCE } from "../../../runtime/hosts/node/locate.ts";
import type { Positions } from "../../../runtime/hosts/workers/locate.ts";
import type { SiteContents } from "../site-module.ts";
import type { Bundle } from "./bundle.ts";
import { minifyRuntime } from "./minify.ts";
import { leaveOutUnreached } from "./unreached.ts";

/** Options for a bundle that runs in workerd with `nodejs_compat`. */
export function workersOptions(contents?: SiteContents): BuildOptions {
  const js = 'import { createRequire as createRequire$ } from "node:module"; const require = createRequire$("/");';
  return {
    platform: "node",
    conditions: ["workerd", "module"],
    external: ["cloudflare:*"],
    sourcemap: "external",
    banner: { js },
    plugins: contents && [leaveOutUnreached(contents)],
  };
}

/** A Worker has no use for source maps: each page gets its positions in their place. */
export async function finishForWorkers(bundle: Bundle): Promise<Map<string, string | Uint8Array>> {
  const files = await minifyRuntime(bundle);
  const textOf = (name: string): string => new TextDecoder().decode(bundle.files.get(name));
  for (const [name, { page, hasLibrary, imports }] of bundle.scripts) {
    files.delete(`${name}.map`);
    if (!page && !hasLibrary) continue;
    const positions = JSON.stringify(positionsOf(name, textOf(`${name}.map`)));
    const libraries = page ? imports.filter((other) => bundle.scripts.get(other)!.hasLibrary) : [];
    const relative = (other: string): string =>
      JSON.stringify(`./${path.posix.relative(path.posix.dirname(name), other)}`);
    const lines = libraries.map((other, i) => `import { positions as positions$${i} } from ${relative(other)};\n`);
    const all = libraries.length > 0 ? `[${[positions, ...libraries.map((_, i) => `positions$${i}`)]}]` : positions;
    files.set(name, `${textOf(name)}${lines.join("")}export const positions = ${all};\n`);
  }
  return files;
}

function positionsOf(script: string, json: string): Positions {
  const map: { sources: string[]; mappings: string } = JSON.parse(json);
  const sources = map.sources.map((source) =>
    source.startsWith(PAGE_SOURCE) ? decodeURIComponent(source.slice(PAGE_SOURCE.length)) : "",
  );
  const lines = decode(map.mappings).map((segments) =>
    segments
      .map(([start, source = -1, line = 0, column = 0]) => [
        start + 1,
        ...(sources[source] ? [source, line + 1, column + 1] : []),
      ])
      .filter((run, i, runs) => `${run.slice(1)}` !== `${runs[i - 1]?.slice(1) ?? ""}`),
  );
  return { script: path.posix.basename(script), sources, lines: JSON.stringify(lines) };
}
