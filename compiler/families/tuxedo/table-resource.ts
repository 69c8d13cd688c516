import { fitsFml16, fmlTypeNamed, type TableData } from "../../../runtime/families/tuxedo/field-types.ts";
import {
  ambiguousFieldTable,
  fieldNeedsFml32,
  fieldTableSyntax,
  missingFieldTable,
  unknownFmlField,
} from "./diagnostics.ts";
import { Report } from "../../diagnostics/diagnostic.ts";
import { resourceModule } from "../../page/emit/resources.ts";
import { firstErrorOf } from "../broken-file.ts";
import type { HostCall, ObjectType, ResourceKind } from "../../page/family.ts";
import { closest } from "../../site/closest.ts";
import type { Site } from "../../site/site.ts";
import type { Span } from "../../diagnostics/source-file.ts";
import { parseFieldTable } from "./field-table.ts";
import { findTable, isTable, tableNames } from "./find-tables.ts";

export const fieldTables: ResourceKind = {
  kind: "fml",
  openedBy: ["atp.fml_table"],
  list: tableNames,
  load: loadTable,
};

export const TABLE_MEMBERS = { name: "string", fml_type: "string", element: "dynamic" } as const;

function loadTable(site: Site, name: string, report: Report, at?: Span): TableData | string | undefined {
  const files = findTable(site, name);
  if (at && files.length === 0) report.add(missingFieldTable(at, name, closest(name, tableNames(site))));
  if (at && files.length > 1) report.add(ambiguousFieldTable(at, name, files));
  // A computed name may come from a visitor, and no diagnostic should quote whatever file that names.
  if (files.length !== 1 || (!at && !isTable(site, files[0]))) return undefined;
  const own = new Report();
  const file = site.read(files[0], own);
  const fields = parseFieldTable(file, own);
  if (fields.size === 0 && !own.hasErrors) own.add(fieldTableSyntax(file.span(0), "this table has no fields"));
  report.add(...own.all);
  if (own.hasErrors) return at ? undefined : firstErrorOf(own);
  return {
    fields: Object.fromEntries([...fields].map(([key, { type, number, base }]) => [key, { type, number, base }])),
  };
}

/** Checks the arguments of `new atp.fml_table` against the table, and gives the result just the fields that it has. */
export function inspectTable({ site, report, args: [file, ...rest] }: HostCall): ObjectType | undefined {
  const data = file?.value === undefined ? undefined : loadTable(site, file.value, new Report(), file.span);
  if (typeof data !== "object") return undefined;
  const all = Object.keys(data.fields);
  const fmlType = all.includes(rest[0]?.value ?? "") ? undefined : fmlTypeNamed(rest[0]?.value);
  const wanted = rest.slice(fmlType ? 1 : 0);
  for (const { span, value } of wanted) {
    if (value === undefined || all.includes(value)) continue;
    report.add(unknownFmlField(span, value, file.value!, closest(value, [...all, "fml32"])));
  }
  const isNarrowed = wanted.length > 0 && wanted.every(({ value }) => all.includes(value!));
  const names = isNarrowed ? wanted.map(({ value }) => value!) : all;
  const wide =
    fmlType === "fml" && (isNarrowed || wanted.length === 0) && names.find((name) => !fitsFml16(data.fields[name]));
  if (wide) report.add(fieldNeedsFml32(rest[0].span, wide));

  const module = `#resources/${resourceModule({ kind: fieldTables.kind, name: file.value!, data })}`;
  const union = isNarrowed
    ? names.map((name) => `"${name}"`).join(" | ")
    : `keyof typeof import(${JSON.stringify(module)}).default.fields`;
  return {
    annotation: `{FieldTable}<${union}>`,
    members: { ...TABLE_MEMBERS, ...Object.fromEntries(names.map((name) => [name, "fml_field"])) },
  };
}
