import type { Site } from "../site/site.ts";
import type { Family } from "../page/family.ts";

/** The families' supplies as generated modules, with the imports and object members that gather them. */
export function suppliesOf(
  site: Site,
  families: readonly Family[],
): { modules: [string, string][]; imports: string[]; members: string } {
  const supplying = families.filter((family) => family.supply);
  return {
    modules: supplying.map((family) => [`#supplies/${family.name}.ts`, family.supply!(site)]),
    imports: supplying.map(({ name }) => `import * as ${name}$supply from "#supplies/${name}.ts";`),
    members: supplying.map(({ name }) => `${name}: ${name}$supply`).join(", "),
  };
}
