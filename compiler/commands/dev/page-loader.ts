import { compileFunction } from "node:vm";
import { transform, type TransformOptions } from "esbuild";
import { createLocator } from "../../../runtime/hosts/node/locate.ts";
import type { PageModule } from "../../../runtime/page/run-page.ts";
import { hoistText } from "../../build/hoist/index.ts";
import { withInlineMap } from "../../build/site-module.ts";
import type { PageOutput } from "../../page/emit/index.ts";

const OPTIONS: TransformOptions = { loader: "ts", format: "cjs", target: "es2023", banner: '"use strict";' };

/**
 * Turns compiled pages into functions, one by one, against a runtime that is loaded already.
 * Unlike an ES module, such a function is freed once its page is saved again.
 */
export class PageLoader {
  readonly #modules: Record<string, object>;
  readonly #loaded = new WeakMap<PageOutput, Promise<PageModule>>();
  /** By the URL that stacks show. */
  readonly #maps = new Map<string, string>();
  readonly locate = createLocator((url) => this.#maps.get(url));
  #count = 0;

  /** `modules` are by the specifier that pages import. */
  constructor(modules: Record<string, object>) {
    this.#modules = modules;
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
    const url = `file:///atpc/page-${++this.#count}.js`;
    this.#maps.set(url, script.map);
    return evaluate(script.code, modules, url);
  }
}

function evaluate(code: string, modules: Record<string, object>, filename?: string): object {
  const module = { exports: {} };
  compileFunction(code, ["module", "require"], { filename })(module, (specifier: string) => modules[specifier]);
  return module.exports;
}
