import { isDeepStrictEqual } from "node:util";
import { fingerprintOf } from "../../../runtime/families/sql/catalog/fingerprint.ts";
import {
  type Changes,
  commandsOf,
  type CompiledStatement,
  EDITION,
  type EngineKind,
  isDefinition,
  isRecord,
  type Outline,
  SAME_TEXT,
} from "../../../runtime/families/sql/compiled.ts";
import { SqlError } from "../../../runtime/families/sql/errors.ts";
import type { Action } from "../../../runtime/families/sql/parse/ast.ts";
import { dependsOnTransaction } from "../../../runtime/families/sql/plan-cache.ts";
import type { Plan } from "../../../runtime/families/sql/translate/index.ts";
import { dialects, translate } from "../../../runtime/families/sql/translator.ts";
import { ANY_EDITION, examine, type Examined } from "./examine.ts";
import type { Schema } from "./schema.ts";
import { HOLE } from "./trace/value.ts";

const known = new WeakMap<Examined, CompiledStatement | undefined>();

/** For both engines, since the environment has the last word on which is used. Undefined if it is left to run time. */
export function precompile(text: string, schema: Schema): CompiledStatement | undefined {
  if (text.includes(HOLE)) return undefined;
  const examined = examine(text, schema);
  try {
    if (!known.has(examined)) known.set(examined, compile(examined));
  } catch (error) {
    // It fails on one engine only, or only in a transaction.
    if (!(error instanceof SqlError)) throw error;
  }
  return known.get(examined);
}

function compile({ statement, catalog, plan }: Examined): CompiledStatement | undefined {
  if (!statement || !catalog || !plan || isDefinition(statement.action)) return undefined;
  const variantsOf = (engine: EngineKind): Changes[] => {
    const plain = engine === "sqlite" ? plan : translate(statement, catalog, dialects[engine]);
    const variant = { isInTransaction: true, elasticTypes: new Map() };
    return [plain, dependsOnTransaction(plain) ? translate(statement, catalog, dialects[engine], variant) : plain].map(
      pack,
    );
  };
  const [sqlite, postgres] = [variantsOf("sqlite"), variantsOf("postgres")];
  // A name that led nowhere is one of the catalog's own tables, whose rows are part of the plan.
  if ([...catalog.found.values()].includes(undefined)) return undefined;
  return {
    action: outlineOf(statement.action),
    parameterCount: statement.parameters.length,
    names: Object.fromEntries([...catalog.found].map(([name, relation]) => [name, fingerprintOf(relation!, catalog)])),
    plans: [
      changesFrom({}, sqlite[0]),
      changesFrom(sqlite[0], postgres[0]),
      changesFrom(sqlite[0], sqlite[1]),
      changesFrom(sqlite[1], postgres[1]),
    ],
  };
}

function outlineOf(action: Action): Outline["action"] {
  // JSON has no Infinity.
  if (action.kind === "control")
    return { ...action, seconds: action.seconds && Math.min(action.seconds, Number.MAX_VALUE) };
  return action.kind === "work" ? action : { kind: action.kind };
}

function pack(plan: Plan): Changes {
  const copy: Plan = JSON.parse(JSON.stringify(plan));
  for (const command of commandsOf(copy)) {
    if (command === copy.command) continue;
    command.sql = command.sql.replace(copy.command!.sql, SAME_TEXT).replace(`${ANY_EDITION}`, EDITION);
  }
  return { ...copy };
}

function changesFrom(base: Changes, next: Changes): Changes {
  const keys = Object.keys({ ...base, ...next }).filter((key) => !isDeepStrictEqual(base[key], next[key]));
  return Object.fromEntries(keys.map((key) => [key, changeOf(base[key], next[key])]));
}

function changeOf(from: unknown, to: unknown): unknown {
  if (isRecord(to)) return changesFrom(isRecord(from) ? from : {}, to);
  if (!Array.isArray(to)) return to ?? null;
  return to.map((item, index) => (isRecord(item) ? changeOf(to.slice(0, index).findLast(isRecord), item) : item));
}
