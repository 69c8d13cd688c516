import type { Facts } from "../analyze/index.ts";
import { providerOf } from "../analyze/storage.ts";
import type { Family } from "../family.ts";
import { type Code, joined, LINE, quote, quoteLines } from "./code.ts";
import { Emitter } from "./emitter.ts";
import { emitExpression } from "./expressions.ts";
import type { SourceMap } from "./mappings.ts";
import { printCode } from "./print.ts";
import { emitRender } from "./render.ts";
import { emitResource } from "./resources.ts";

export interface PageOutput {
  /** A TypeScript module that exports `render`. */
  code: string;
  map: SourceMap;
  isAsync: boolean;
  readsRequest: boolean;
  /** The members of `atp` that the page names; undefined if it may reach any. */
  atpMembers: ReadonlySet<string> | undefined;
  families: Family[];
  /** The modules that `code` imports as `#resources/MODULE`. */
  resources: { module: string; code: string; map?: SourceMap }[];
}

export function emitPage(facts: Facts): PageOutput {
  const { page, links, scopes, waits } = facts;
  const e = new Emitter(facts, emitExpression);
  const render = emitRender(e);
  const texts = [...e.texts].map(([text, name]) => `const ${name} = ${e.runtime("fixed")}(${quoteLines(text)});`);
  const headers = page.headers.map((header) => `[${header.map(quote).join(", ")}]`).join(", ");
  const exported = headers ? [`export const headers: readonly ${e.runtimeType("Header")}[] = [${headers}];`] : [];
  const loose = emitLooseBuiltIns(e);
  const heading = `// Compiled by atpc from ${quote(page.file.name).slice(1, -1)}.`;
  const sections: Code[][] = [[heading, ...emitImports(e)], loose, texts, exported, [render]];
  const module = sections.filter((lines) => lines.length > 0).map((lines) => [joined(lines, LINE), LINE]);
  const { code, map } = printCode(joined(module, LINE));
  return {
    code,
    map,
    isAsync: waits.frames.has(scopes.top),
    readsRequest: scopes.needsGlobalObject || (links.atpMembers?.has("request") ?? true),
    atpMembers: scopes.needsGlobalObject ? undefined : links.atpMembers,
    families: links.families,
    resources: links.resources.map(emitResource),
  };
}

/** A built-in that the page uses in ways that TypeScript's declarations do not allow. */
function emitLooseBuiltIns(e: Emitter): string[] {
  const { site, types } = e.facts;
  const loose = [...e.provided].filter(
    (binding) => providerOf(binding.name, site) === "built-in" && types.ofBinding(binding) === "dynamic",
  );
  return loose.length > 0 ? [`declare const ${loose.map(({ name }) => `${name}: ${e.dynamic}`).join(", ")};`] : [];
}

function emitImports(e: Emitter): string[] {
  return [...e.imports]
    .toSorted(([a], [b]) => (a.replace("#", "~") < b.replace("#", "~") ? -1 : 1))
    .map(([module, names]) => {
      const whole = names.get("*") ?? names.get("default");
      const list = [...names]
        .toSorted(([a], [b]) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1))
        .map(([name, { alias, isType }]) => `${isType ? "type " : ""}${name}${alias === name ? "" : ` as ${alias}`}`);
      return `import ${whole ? `${names.has("*") ? "* as " : ""}${whole.alias}` : `{ ${list.join(", ")} }`} from ${quote(module)};`;
    });
}
