import path from "node:path";
import { runInThisContext } from "node:vm";
import { transform, type TransformOptions } from "esbuild";
import type { PageModule } from "../../../runtime/page/run-page.ts";
import { nameOfSource, toMapComment } from "../../build/bundle/sources.ts";
import { hoistText } from "../../build/hoist/index.ts";
import { withInlineMap } from "../../build/site-module.ts";
import type { PageOutput } from "../../page/emit/index.ts";
import type { Stacks } from "./stack.ts";

const OPTIONS: TransformOptions = {
  loader: "ts",
  format: "cjs",
  target: "es2023",
  banner: '(function (module, require) { "use strict";',
  footer: "})",
};

/** Over all loaders, since a debugger tells scripts apart by their URLs. */
let count = 0;

/**
 * Turns compiled pages into functions, one by one, against a runtime that is loaded already.
 * Unlike an ES module, such a function is freed once its page is saved again.
 */
export class PageLoader {
  readonly #modules: Record<string, object>;
  readonly #loaded = new WeakMap<PageOutput, Promise<PageModule>>();
  readonly #root: string;
  readonly #stacks: Stacks;

  /** `modules` are by the specifier that pages import. */
  constructor(modules: Record<string, object>, root: string, stacks: Stacks) {
    this.#modules = modules;
    this.#root = root;
    this.#stacks = stacks;
  }

  load(output: PageOutput): Promise<PageModule> {
    if (!this.#loaded.has(output)) this.#loaded.set(output, this.#link(output));
    return this.#loaded.get(output)!;
  }

  async #link(output: PageOutput): Promise<PageModule> {
    const modules = { ...this.#modules };
    for (const resource of output.resources)
      modules[`#resources/${resource.module}`] = await this.#evaluate(resource, modules);
    return (await this.#evaluate(output, modules)) as PageModule;
  }

  async #evaluate(
    { code, map }: Pick<PageOutput["resources"][number], "code" | "map">,
    modules: Record<string, object>,
  ): Promise<object> {
    if (!map) return evaluate((await transform(code, OPTIONS)).code, modules);
    const script = await transform(withInlineMap(hoistText({ code, map })), {
      ...OPTIONS,
      sourcemap: "external",
      sourcesContent: false,
    });
    const url = `file:///atpc/page-${++count}.js`;
    this.#stacks.add(url, { map: script.map, nameOf: nameOfSource, isPage: true });
    const comment = toMapComment(
      script.map,
      (source) => nameOfSource(source) && path.join(this.#root, nameOfSource(source)!),
      (source) => map.sourcesContent[map.sources.indexOf(nameOfSource(source)!)],
    );
    return evaluate(script.code + comment, modules, url);
  }
}

function evaluate(code: string, modules: Record<string, object>, filename?: string): object {
  const module = { exports: {} };
  // A debugger gets to set its breakpoints before a script runs, which it does not for `compileFunction`.
  runInThisContext(code, { filename })(module, (specifier: string) => modules[specifier]);
  return module.exports;
}
