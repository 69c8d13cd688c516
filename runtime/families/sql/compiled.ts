// Statements that the build translated. They travel with a page, and are made in compiler/families/sql/precompile.ts.
import type { Page } from "../../page/page.ts";
import type { Catalog } from "./catalog/catalog.ts";
import { fingerprintOf } from "./catalog/fingerprint.ts";
import type { Command } from "./engines/engine.ts";
import type { Location } from "./location.ts";
import type { Action, Definition } from "./parse/ast.ts";
import type { Plan } from "./translate/index.ts";

export type EngineKind = Location["kind"];

/** As much of a statement as running its plan takes. */
export interface Outline {
  action: Extract<Action, { kind: "control" | "work" }> | { kind: Exclude<Action["kind"], "control" | "work"> };
  parameterCount: number;
}

/**
 * The members in which an object differs from another, at any depth; null for one that it lacks. In a list, each object
 * is written as it differs from the one before.
 */
export type Changes = Record<string, unknown>;

export interface CompiledStatement extends Outline {
  /** The fingerprint that each name in the text must lead to. */
  names: Record<string, string>;
  /** SQLite's plan, then changes to it: for PostgreSQL, for SQLite in a transaction, and from that for PostgreSQL in one. */
  plans: Changes[];
}

/** The kind of resource. Each is a table of statements by their text. */
export const STATEMENTS = "sql";
/** In a plan's other commands, these stand for the text of `command`, and for the edition of the catalog. */
export const [SAME_TEXT, EDITION] = ["\0text", "\0edition"];

export function findCompiled({ resources }: Page, text: string): CompiledStatement | undefined {
  const tables = resources?.[STATEMENTS] as Record<string, Record<string, CompiledStatement>> | undefined;
  for (const name in tables)
    if (Object.hasOwn(tables, name) && Object.hasOwn(tables[name], text)) return tables[name][text];
  return undefined;
}

/** The plan that translating would give. Undefined if the statement's tables are not as the build knew them. */
export function unpackPlan(
  { names, plans }: CompiledStatement,
  catalog: Catalog,
  engine: EngineKind,
  isInTransaction: boolean,
): Plan | undefined {
  for (const [written, fingerprint] of Object.entries(names)) {
    const relation = catalog.find(written);
    if (!relation || fingerprintOf(relation, catalog) !== fingerprint) return undefined;
  }
  const [first, onPostgres, inTransaction, inBoth] = plans;
  const layers = isInTransaction ? [first, inTransaction, inBoth] : [first, onPostgres];
  const plan = (engine === "sqlite" ? layers.slice(0, -1) : layers).reduce(withChanges, {}) as unknown as Plan;
  if (catalog.edition === undefined) delete plan.guarded;
  for (const command of commandsOf(plan)) {
    command.sql = command.sql.replace(EDITION, `${catalog.edition}`).replace(SAME_TEXT, () => plan.command!.sql);
  }
  return plan;
}

export function commandsOf(plan: Plan): Command[] {
  return Object.values(plan).filter((each) => isRecord(each) && "sql" in each);
}

export function isRecord(value: unknown): value is Changes {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isDefinition(action: Outline["action"]): action is Definition {
  return /^(create|drop|add)-/.test(action.kind);
}

function toList(items: unknown[]): unknown[] {
  let previous: Changes = {};
  return items.map((item) => (isRecord(item) ? (previous = withChanges(previous, item)) : item));
}

function withChanges(base: unknown, changes: Changes): Changes {
  const result = isRecord(base) ? { ...base } : {};
  for (const [key, value] of Object.entries(changes)) {
    if (value === null) delete result[key];
    else result[key] = isRecord(value) ? withChanges(result[key], value) : Array.isArray(value) ? toList(value) : value;
  }
  return result;
}
