import { transform } from "esbuild";
import type { Bundle } from "./bundle.ts";

/**
 * The bundle's files, with the runtime minified: it loads sooner, and a Worker's size is limited. Scripts with the
 * site's own code stay as they are, since pages and error messages can show its names.
 */
export async function minifyRuntime({ files, scripts }: Bundle): Promise<Map<string, string | Uint8Array>> {
  const result = new Map<string, string | Uint8Array>(files);
  const runtime = [...scripts].filter(([, { page, hasOwnCode, hasLibrary }]) => !page && !hasOwnCode && !hasLibrary);
  await Promise.all(
    runtime.map(async ([name]) => {
      result.set(name, (await transform(files.get(name)!, { format: "esm", minify: true })).code);
      result.delete(`${name}.map`);
    }),
  );
  return result;
}
