// Tables and columns, in a statement and in a row. A statement is read by its words, since it may be half typed.
import type * as t from "@babel/types";
import { CompletionItemKind } from "vscode-languageserver";
import { Catalog } from "../../../../../runtime/families/sql/catalog/catalog.ts";
import type { Relation } from "../../../../../runtime/families/sql/catalog/model.ts";
import { namesOfColumns } from "../../../../../runtime/families/sql/column-values.ts";
import { SqlError } from "../../../../../runtime/families/sql/errors.ts";
import { type SqlType, typeName } from "../../../../../runtime/families/sql/values/types.ts";
import { lastPart, looksLikeSql } from "../../../../families/sql/check-statements.ts";
import { examine } from "../../../../families/sql/examine.ts";
import { locateDefinition, schemaOf } from "../../../../families/sql/schema.ts";
import { Tracer } from "../../../../families/sql/trace/tracer.ts";
import type { Site } from "../../../../site/site.ts";
import { type Cursor, type ScriptToken, wordAround } from "../cursor/cursor.ts";
import type { Draft } from "../cursor/draft.ts";
import type { Offer, Offers } from "./offer.ts";

interface Column {
  name: string;
  type: SqlType;
  isNullable: boolean;
}

const NAME_CHARACTER = /[\w$=.\\^]/;
const BEFORE_TABLE = /\b(?:into|update|join|table|from(?:\s+[\w$=.\\^]+(?:\s+\w+)?\s*,)*)\s*$/i;
/** With the word after it, which may be its alias. */
const TABLE = /(?:\b(?:from|into|update|join|table)\s|,)\s*([\w$=.\\^]+)(?=(?:\s+(?:as\s+)?(\w+))?)/gi;

/** Undefined unless the string is, or is joined to, the start of a statement. */
export function offerInStatement(cursor: Cursor, at: { tokens: ScriptToken[]; index: number }): Offers | undefined {
  const { site, file, offset } = cursor;
  const [head, tail] = [joinStrings(at, -1), joinStrings(at, 1)];
  const whole = head + cursor.word.text + tail;
  if (!looksLikeSql(whole)) return undefined;
  const relations = schemaOf(site).relations ?? [];
  const name = wordAround(file.text, offset, NAME_CHARACTER, cursor.word);
  if (BEFORE_TABLE.test(head + file.text.slice(cursor.word.start, name.start))) {
    const meant = findRelation(site, name.text);
    const defines = Object.keys(site.config.defines).map((label) => [label, findRelation(site, label)] as const);
    const named = [...defines, ...relations.map((each) => [each.name, each] as const)];
    const list = named.flatMap(([label, relation]) => (relation ? offerRelation(site, label, relation) : []));
    return { list, word: name, meant: meant && offerRelation(site, name.text, meant) };
  }
  const word = wordAround(file.text, offset, /\w/, cursor.word);
  const qualifier = /(\w+)\.$/.exec(file.text.slice(name.start, word.start))?.[1].toLowerCase();
  const used = [...whole.matchAll(TABLE)].flatMap(([, table, alias]) => {
    const relation = findRelation(site, table);
    const names = [alias?.toLowerCase(), table.slice(1).toLowerCase(), relation && lastPart(relation.name)];
    return relation && (!qualifier || names.includes(qualifier)) ? relation : [];
  });
  const list = [...new Set(used.length > 0 ? used : relations)].flatMap((relation) =>
    columnsOf(site, relation).map((column) => offerColumn(site, column.name, column, relation)),
  );
  return { list, word };
}

/** The names of a `column_value`. Only a string can hold those with a dot. */
export function offerRowColumns(object: t.Node, { scopes, site }: Draft, isString: boolean): Offer[] {
  const tracer = new Tracer(scopes);
  const values = tracer.inEachContext((context) => tracer.valuesOf(object, context)).flat();
  const offers = values.flatMap((value) => {
    const { plan, catalog } = value.kind === "row" ? examine(value.source.text, schemaOf(site)) : {};
    const columns = plan?.description.columns ?? [];
    const relations = [...(catalog?.found.values() ?? [])].filter((each) => each !== undefined);
    return [...namesOfColumns(columns.map(({ name }) => name))].map(([label, index]) => {
      const column = columns[index];
      const [name, table] = column.name.split(".").reverse();
      const holders = relations.filter((each) => columnsOf(site, each).some((other) => other.name === name));
      const relation = holders.find((each) => lastPart(each.name) === table) ?? holders.at(0);
      return offerColumn(site, label, { ...column, name, type: plan!.outputs[index] }, relation);
    });
  });
  const fitting = offers.filter(({ label }) => isString || !label.includes("."));
  return [...new Map(fitting.map((offer) => [offer.label, offer])).values()];
}

/** The text of the strings that `+` joins to this one, on one side. */
function joinStrings({ tokens, index }: { tokens: ScriptToken[]; index: number }, step: 1 | -1): string {
  const parts: string[] = [];
  let at = index;
  while (tokens[at + step]?.value === "+") {
    at += 2 * step;
    if (tokens[at]?.isString) parts.push(tokens[at].value.slice(1, -1));
    else {
      parts.push("?");
      while (/^[\w$.]+$/.test(tokens[at + step]?.value ?? "")) at += step;
    }
  }
  return (step > 0 ? parts : parts.reverse()).join("");
}

function findRelation(site: Site, written: string): Relation | undefined {
  const { relations = [], defines } = schemaOf(site);
  const catalog = new Catalog({ relations, stamp: "", isKept: true, isEmpty: false }, defines);
  try {
    return /\w/.test(written) ? catalog.find(written.toLowerCase()) : undefined;
  } catch (error) {
    if (error instanceof SqlError) return undefined;
    throw error;
  }
}

function columnsOf(site: Site, relation: Relation): Column[] {
  if (relation.kind === "table") return relation.columns.filter(({ isHidden }) => !isHidden);
  const { plan } = examine(`select * from ${relation.name}`, schemaOf(site));
  const columns = plan?.description.columns ?? [];
  return columns.map((column, index) => ({ ...column, name: lastPart(column.name), type: plan!.outputs[index] }));
}

function offerRelation(site: Site, label: string, relation: Relation): Offer {
  const about = columnsOf(site, relation).map((column) => `${column.name} ${describe(column)}`);
  return {
    label,
    kind: CompletionItemKind.Class,
    detail: `${relation.kind} ${relation.name}`,
    about: about.join("\n"),
    find: () => locateDefinition(site, relation.name),
  };
}

function offerColumn(site: Site, label: string, column: Column, relation: Relation | undefined): Offer {
  return {
    label,
    kind: CompletionItemKind.Field,
    detail: describe(column),
    about: relation && `A column of ${relation.name}.`,
    find: () => relation && locateDefinition(site, relation.name, column.name),
  };
}

function describe({ type, isNullable }: Column): string {
  return `${typeName(type)}${isNullable ? "" : " NOT NULL"}`;
}
