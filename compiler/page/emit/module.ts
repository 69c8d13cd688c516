import { posix } from "node:path";
import { providerOf } from "../analyze/storage.ts";
import { type Code, joined, LINE, quote } from "./code.ts";
import type { Emitter } from "./emitter.ts";
import type { SourceMap } from "./mappings.ts";
import { printCode } from "./print.ts";

/** A whole module round what it exports, which has been emitted already. */
export function printModule(e: Emitter, exported: Code[][]): { code: string; map: SourceMap } {
  const interfaces = e.annotations.declare();
  const loose = emitLooseBuiltIns(e);
  const name = quote(e.facts.page.file.name).slice(1, -1);
  const heading = e.isEjected
    ? `// The page /${name}. atpc ejected it, and it is yours to edit.`
    : `// Compiled by atpc from ${name}.`;
  const sections: Code[][] = [[heading, ...emitImports(e)], loose, interfaces, ...exported];
  const module = sections.filter((lines) => lines.length > 0).map((lines) => [joined(lines, LINE), LINE]);
  return printCode(joined(module, LINE));
}

/** A built-in that the page uses in ways that TypeScript's declarations do not allow. */
function emitLooseBuiltIns(e: Emitter): string[] {
  const { site } = e.facts;
  const loose = [...e.provided].filter(
    (binding) =>
      providerOf(binding.name, site) === "built-in" &&
      e.facts.types.ofBinding(binding) === "dynamic" &&
      e.types.isLoose(binding),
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
      return `import ${whole ? `${names.has("*") ? "* as " : ""}${whole.alias}` : `{ ${list.join(", ")} }`} from ${quote(specifierOf(e, module))};`;
    });
}

function specifierOf({ isEjected, facts: { site, page } }: Emitter, module: string): string {
  if (!isEjected || module !== "#globals") return module;
  const relative = posix.relative(posix.dirname(page.file.name), site.config.globals!);
  return relative.startsWith("../") ? relative : `./${relative}`;
}
