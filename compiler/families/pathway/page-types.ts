// What the type checker is told of dictionaries and fields. It must agree with runtime/families/pathway/dictionary.ts.
import { type Item, scriptName } from "../../../runtime/families/pathway/layout.ts";
import { missingDefinition } from "./diagnostics.ts";
import { Report } from "../../diagnostics/diagnostic.ts";
import { resourceModule } from "../../page/emit/resources.ts";
import type { HostCall, ObjectType, TypeReference } from "../../page/family.ts";
import { closest } from "../../site/closest.ts";
import { loadDictionary } from "./dictionaries.ts";

export const FIELD_MEMBERS: ObjectType["members"] = {
  name: "string",
  level: "number",
  type: "string",
  structure: "number",
  offset: "number",
  length: "number",
  decimals: "number",
  bit_offset: "number",
  bit_length: "number",
  occurs_max: "number",
  subscript_multipliers: "Array",
  fields: "Array",
};

/** The type of `new atp.dictionary(...)` with constant arguments: one with a member for each layout and field. */
export function inspectDictionary({ site, report, args: [first, ...chosen] }: HostCall): ObjectType | undefined {
  const name = first?.value;
  const data = name === undefined ? undefined : loadDictionary(site, name, new Report());
  if (name === undefined || !data) return undefined;
  const all = Object.keys(data.layouts);
  const names = chosen.map(({ value }) => scriptName(value ?? ""));
  for (const [index, { span, value }] of chosen.entries()) {
    if (value === undefined || all.includes(names[index])) continue;
    report.add(missingDefinition(span, name, value, closest(names[index], all)));
  }
  const isChosen = names.length > 0 && names.every((each) => all.includes(each));
  const module = `{#resources/${resourceModule({ kind: "dictionary", name, data })}}`;
  const choice = isChosen ? `, ${names.map((each) => `"${each}"`).join(" | ")}` : "";
  const annotation = `{Layouts}<typeof ${module}${choice}>`;
  const layouts = Object.fromEntries((isChosen ? names : all).map((each) => [each, data.layouts[each]]));
  const element = `${annotation}["element"]`;
  const members = membersOf(layouts, (layout) => `{Layout}<typeof ${module}.layouts.${layout}>`);
  return {
    annotation,
    members: { name: "string", element: { annotation: element, members: { ...members, length: "number" } } },
  };
}

function membersOf(fields: Record<string, Item>, annotate: (name: string) => string): Record<string, TypeReference> {
  const typeOf = (name: string, item: Item): TypeReference => {
    if (!item.fields) return "FieldFacts";
    const annotation = annotate(name);
    return {
      annotation,
      members: { ...FIELD_MEMBERS, ...membersOf(item.fields, (member) => `${annotation}["${member}"]`) },
    };
  };
  return Object.fromEntries(Object.entries(fields).map(([name, item]) => [name, typeOf(name, item)]));
}
