import { createRequire } from "node:module";

type Test = (name: string) => boolean;

const tests = new WeakMap<readonly string[], Test>();

/**
 * Whether the `exclude` setting takes a file out of the site. A glob starts at the site's root, ignores letter case as
 * includes do, and covers all that is in a folder which it matches. The last that matches decides; `!` takes files back.
 */
export function isExcluded(exclude: readonly string[], name: string): boolean {
  if (exclude.length === 0) return false;
  if (!tests.has(exclude)) tests.set(exclude, compile(exclude));
  return tests.get(exclude)!(name);
}

function compile(exclude: readonly string[]): Test {
  // Most sites exclude nothing, and need not wait for this to load.
  const picomatch: typeof import("picomatch") = createRequire(import.meta.url)("picomatch");
  const rules = exclude.flatMap((written) => {
    const glob = written.replaceAll("\\", "/").replace(/^!?(\.?\/)*|\/+$/g, "");
    if (!glob) return [];
    // Old folders have names such as "Copy (2) of admin".
    const literal = glob.replace(/[()]/g, "\\$&");
    const matches = picomatch([literal, `${literal}/**`], { nocase: true, dot: true, nonegate: true });
    return { excludes: !written.startsWith("!"), matches };
  });
  return (name) => rules.findLast(({ matches }) => matches(name))?.excludes ?? false;
}
