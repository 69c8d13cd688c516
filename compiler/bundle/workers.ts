import path from "node:path";
import { decode } from "@jridgewell/sourcemap-codec";
import { type BuildOptions, transform } from "esbuild";
import { PAGE_SOURCE } from "../../runtime/hosts/node/locate.ts";
import type { Positions } from "../../runtime/hosts/workers/locate.ts";
import type { PageOutput } from "../emit/index.ts";
import type { Bundle } from "./bundle.ts";
import { leaveOutUnreached } from "./unreached.ts";

/** Options for a bundle that runs in workerd with `nodejs_compat`. */
export function workersOptions(pages: readonly PageOutput[] = []): BuildOptions {
  const js = 'import { createRequire as createRequire$ } from "node:module"; const require = createRequire$("/");';
  return {
    platform: "node",
    conditions: ["workerd", "module"],
    external: ["cloudflare:*"],
    sourcemap: "external",
    banner: { js },
    plugins: leaveOutUnreached(pages),
  };
}

/**
 * A Worker's size is limited, and it has no use for source maps. The site's own code keeps its names, which pages
 * and error messages can show; the rest is minified.
 */
export async function finishForWorkers({ files, scripts }: Bundle): Promise<Map<string, string>> {
  const textOf = (name: string): string => new TextDecoder().decode(files.get(name));
  const finished = [...scripts].map(async ([name, { page, hasOwnCode }]): Promise<[string, string]> => {
    const code = textOf(name);
    if (page)
      return [name, `${code}export const positions = ${JSON.stringify(positionsOf(name, textOf(`${name}.map`)))};\n`];
    const options = { format: "esm", charset: "utf8", minifySyntax: true, minifyWhitespace: true } as const;
    return [name, (await transform(code, { ...options, minifyIdentifiers: !hasOwnCode })).code];
  });
  return new Map(await Promise.all(finished));
}

function positionsOf(script: string, json: string): Positions {
  const map: { sources: string[]; mappings: string } = JSON.parse(json);
  const sources = map.sources.map((source) =>
    source.startsWith(PAGE_SOURCE) ? decodeURIComponent(source.slice(PAGE_SOURCE.length)) : "",
  );
  const lines = decode(map.mappings).map((segments) =>
    segments.map(([start, source = -1, line = 0, column = 0]) =>
      sources[source] ? [start + 1, source, line + 1, column + 1] : [start + 1],
    ),
  );
  return { script: path.posix.basename(script), sources, lines: JSON.stringify(lines) };
}
