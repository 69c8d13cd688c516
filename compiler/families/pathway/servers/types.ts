// Declarations for the authors of server modules. They import nothing, so a site needs no node_modules to use them.
import path from "node:path";
import { isPlainNumber, isTextual } from "../../../../runtime/families/pathway/codec/record.ts";
import { type Plan, planOf } from "../../../../runtime/families/pathway/field.ts";
import type { DictionaryData } from "../../../../runtime/families/pathway/layout.ts";
import { Report } from "../../../diagnostics/diagnostic.ts";
import { refreshDeclarations } from "../../servers.ts";
import type { Site } from "../../../site/site.ts";
import { loadDictionary, sourcesOfDictionary } from "../dictionaries.ts";
import { classesOf } from "./settings.ts";

const MARK = "// Written by atpc from the DDL source beside it, whenever that changes.";

/** Keeps `NAME.d.ts` beside each dictionary that a module uses, where editors find it. Nothing that runs needs it. */
export function refreshServerTypes(site: Site): void {
  const names = classesOf(site).map(({ settings }) => settings.module && settings.dictionary);
  for (const name of new Set(names)) {
    const data = name && loadDictionary(site, name, new Report());
    if (!data) continue;
    const file = path.join(site.root, `${sourcesOfDictionary(site, name)[0]}.d.ts`);
    refreshDeclarations(file, MARK, declareServerTypes(data));
  }
}

export function declareServerTypes({ layouts }: DictionaryData): string {
  const members = Object.entries(layouts).map(([name, item]) => declareMember(planOf(name, item), "  "));
  return `${MARK}

export interface Layouts {
${members.join("")}}

/** An exact number as text, such as "-12.50": one with decimals, or with more digits than a number holds. */
export type Decimal = \`\${number}\`;

/** What a reply may be given for a value of type T. A field that is left out gets its VALUE, or blanks or zero. */
export type Given<T> = T extends number | Decimal
  ? number | bigint | string | null
  : T extends (infer Item)[]
    ? readonly Given<Item>[]
    : T extends object
      ? { [Name in keyof T]?: Given<T[Name]> }
      : T | null;

export interface Message {
  /** The first two bytes of the request, as a signed number. */
  code: number;
  bytes: Uint8Array;
  read<Name extends keyof Layouts>(this: void, layout: Name): Layouts[Name];
  reply<Name extends keyof Layouts>(this: void, layout: Name, values?: Given<Layouts[Name]>): Uint8Array;
  sql: Sql;
  hasTransaction: boolean;
  /** Aborts when the page has stopped waiting. */
  signal: AbortSignal;
  env: Readonly<Record<string, unknown>>;
}

export interface Sql {
  /** Runs one SQL/MP statement, in the page's transaction if it sent one. A fault is thrown, with its \`sqlcode\`. */
  run(
    text: string,
    ...values: (string | number | bigint | null)[]
  ): Promise<{ rows: (string | null)[][]; count: number }>;
}

export type Server = (message: Message) => Uint8Array | Promise<Uint8Array>;
`;
}

function declareMember(plan: Plan, indent: string): string {
  const { name, item } = plan;
  const type = typeOf(plan, indent);
  return `${indent}${name}: ${!item.occurs ? type : item.isNullable ? `(${type})[]` : `${type}[]`};\n`;
}

function typeOf({ item, slot, members }: Plan, indent: string): string {
  if (item.isNullable) return `${typeOf(members[1], indent)} | null`;
  if (!item.fields) return isTextual(slot) ? "string" : isPlainNumber(slot) ? "number" : "Decimal";
  return members.length === 0
    ? "object"
    : `{\n${members.map((member) => declareMember(member, `${indent}  `)).join("")}${indent}}`;
}
