import type * as t from "@babel/types";
import { type DictionaryData, type Item, Structure } from "../../../../runtime/families/pathway/layout.ts";
import type { TableData } from "../../../../runtime/families/tuxedo/field-types.ts";
import type { Facts } from "../../../page/analyze/index.ts";
import { keyOf } from "../../../page/parse/ast.ts";
import { valuesOf } from "../constants.ts";

const TEXT_STRUCTURES: readonly number[] = [Structure.GROUP, Structure.TEXT, Structure.VARCHAR];
const numericNames = new WeakMap<Facts, Set<string | undefined>>();

/** Whether the argument of a `getData` is a numeric field, going by its name in the page's dictionaries and field tables. */
export function isNumericField(field: t.Node, facts: Facts): boolean {
  if (!numericNames.has(facts)) numericNames.set(facts, findNumericNames(facts));
  // Under `with (layout)`, a field goes by its bare name.
  const isBare = field.type === "Identifier" && !facts.scopes.references.get(field)?.binding.isWritten;
  const names =
    isBare && facts.scopes.references.get(field)?.withs.length ? [field.name] : valuesOf(field, facts).map(keyOf);
  return names.length > 0 && names.every((name) => numericNames.get(facts)!.has(name));
}

/** The names that only numeric fields have. */
function findNumericNames({ links }: Facts): Set<string | undefined> {
  const all = links.resources.flatMap(({ kind, data }): [name: string, isNumeric: boolean][] => {
    if (typeof data === "string") return [];
    if (kind === "dictionary") return fieldsIn((data as DictionaryData).layouts);
    const fields = kind === "fml" ? Object.entries((data as TableData).fields) : [];
    return fields.map(([name, { type }]) => [name, /^(short|long|float|double)$/.test(type)]);
  });
  const names = new Set(all.map(([name]) => name));
  for (const [name, isNumeric] of all) if (!isNumeric) names.delete(name);
  return names;
}

function fieldsIn(items: Record<string, Item>): [name: string, isNumeric: boolean][] {
  return Object.entries(items).flatMap(([name, { structure, fields = {} }]) => [
    [name, !TEXT_STRUCTURES.includes(structure) && !isTime(structure)],
    ...fieldsIn(fields),
  ]);
}

/** Dates and intervals are stored as characters, which a server could fill with anything. */
function isTime(structure: number): boolean {
  return structure >= Structure.FIRST_DATETIME && structure <= Structure.LAST_INTERVAL;
}
