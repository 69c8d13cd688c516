import { Catalog } from "../../../runtime/families/sql/catalog/catalog.ts";
import type { Relation } from "../../../runtime/families/sql/catalog/model.ts";
import { SqlError } from "../../../runtime/families/sql/errors.ts";
import type { ObjectName, Statement } from "../../../runtime/families/sql/parse/ast.ts";
import type { Plan } from "../../../runtime/families/sql/translate/index.ts";
import { dialects, parseStatement, translate } from "../../../runtime/families/sql/translator.ts";
import type { Schema } from "./schema.ts";
import { HOLE } from "./trace/value.ts";

/** What the parser and the translator make of a statement. */
export interface Examined {
  /** Absent if it does not parse. */
  statement?: Statement;
  /** For SQLite. Both are absent if there is no schema. */
  plan?: Plan;
  catalog?: WatchedCatalog;
  error?: SqlError;
}

/** No catalog has this edition, so it can be found again in a plan. */
export const ANY_EDITION = Number.MAX_SAFE_INTEGER;

/** Notes each name that is looked up, and what it led to. */
export class WatchedCatalog extends Catalog {
  readonly found = new Map<ObjectName, Relation | undefined>();

  override find(written: ObjectName): Relation | undefined {
    const relation = super.find(written);
    this.found.set(written, relation);
    return relation;
  }
}

const known = new WeakMap<Schema, Map<string, Examined>>();

/** An include's statements are met again in every page, so the answer is kept. */
export function examine(text: string, schema: Schema): Examined {
  if (!known.has(schema)) known.set(schema, new Map());
  const texts = known.get(schema)!;
  if (!texts.has(text)) texts.set(text, examineAnew(text, schema));
  return texts.get(text)!;
}

function examineAnew(text: string, { relations, defines }: Schema): Examined {
  const result: Examined = {};
  const filled = fillHoles(text);
  if (filled.includes(HOLE)) return result;
  try {
    result.statement = parseStatement(filled);
    if (!relations) return result;
    const contents = { relations, stamp: "", edition: ANY_EDITION, isKept: true, isEmpty: false };
    result.catalog = new WatchedCatalog(contents, defines);
    result.plan = translate(result.statement, result.catalog, dialects.sqlite);
  } catch (error) {
    if (error instanceof SqlError) result.error = error;
    else if (!(error instanceof RangeError)) throw error;
  }
  return result;
}

/** Fills the holes that stand for a value or a cursor. Those say nothing of the statement's tables and columns. */
function fillHoles(text: string): string {
  const filled = text.replace(/"[^"]*"|'[^']*'/g, (literal) => literal.replaceAll(HOLE, "0"));
  return filled.split(HOLE).reduce((before, part) => {
    if (/\bcurrent\s+of\s+$/i.test(before)) return `${before}c${part}`;
    // After FROM, `=` begins a define.
    const isValue =
      /[=<>]\s*$|\bvalues\s*\(([^()]*,)?\s*$/i.test(before) && !/\b(from|into|update|join)\s+=$/i.test(before);
    return before + (isValue && !/^[\w.]/.test(part) ? "?" : HOLE) + part;
  });
}
