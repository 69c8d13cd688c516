// What a page does with a statement: the values that it gives to `execute`, and the columns that it reads.
import type * as t from "@babel/types";
import { namesOfColumns } from "../../../runtime/families/sql/column-values.ts";
import { type CallNode, isMember, keyOf, type MemberNode } from "../../page/parse/ast.ts";
import { closest } from "../../site/closest.ts";
import { isMadeByPages, lastPart, type Survey } from "./check-statements.ts";
import { sqlRowIndex, sqlRowName, sqlValueCount } from "./diagnostics.ts";
import { examine } from "./examine.ts";
import { findRowReads } from "./trace/row-reads.ts";
import { type Context, HOLE, type Text, type Value } from "./trace/value.ts";

export function checkValueCounts(survey: Survey): void {
  const { tracer, report } = survey;
  const { scopes } = tracer;
  const executes = [...scopes.calls].filter(([{ callee }]) => isMember(callee) && keyOf(callee) === "execute");
  for (const [call, frame] of executes) {
    const faults = tracer.inEachContext((context) => miscount(call, context, survey));
    // A helper with several, as in `if (id) s.execute(id); else s.execute()`, need not run each for every statement.
    if (faults.includes(undefined) && executes.some(([other, its]) => its === frame && other !== call)) continue;
    for (const fault of faults)
      if (fault) report.add(sqlValueCount(scopes.spanOf(fault.at), fault.wanted, fault.given));
  }
}

function miscount(
  call: CallNode,
  context: Context,
  { tracer, schema }: Survey,
): { at: t.Node; wanted: number; given: number } | undefined {
  const sources = sourcesOf(tracer.valuesOf((call.callee as MemberNode).object, context), "statement");
  const args = sources && tracer.argumentsOf(call, context);
  if (!args || sources.some(({ text }) => text.includes(HOLE))) return undefined;
  const isAlways = (...kinds: Value["kind"][]): boolean =>
    tracer.valuesOf(args.at(-1), context).every(({ kind }) => kinds.includes(kind));
  const given = isAlways("transaction")
    ? [args.length - 1]
    : isAlways("text", "number", "plain", "nothing")
      ? [args.length]
      : [args.length, args.length - 1];
  const counts = sources.map(({ text }) => examine(text, schema).statement?.parameters.length);
  if (counts.some((count) => count === undefined || given.includes(count))) return undefined;
  return { at: [...context.values()].at(-1) ?? call, wanted: counts[0]!, given: given[0] };
}

/** A key is wrong only if no statement that it may be used on has it. */
export function checkRowReads(survey: Survey): void {
  const { tracer, schema, site, report } = survey;
  const { scopes } = tracer;
  if (!schema.relations) return;
  const written = new Set(scopes.members.filter((each) => scopes.accessOf(each) !== "read").map(keyOf));
  for (const read of findRowReads(tracer)) {
    const uses = new Map<t.Node, { key: string; sources: (Text | undefined)[] }>();
    const answers = tracer.inEachContext((context) => ({
      keys: keysOf(read, context, survey),
      sources: sourcesOf(tracer.valuesOf(read.object, context), "row") ?? [undefined],
    }));
    for (const { keys, sources } of answers)
      for (const [node, key] of keys)
        uses.set(node, { key, sources: [...(uses.get(node)?.sources ?? []), ...sources] });
    for (const [node, { key, sources }] of uses) {
      const all = sources.map((source) => source && examine(source.text, schema));
      const lists = all.map((each) => each?.plan?.description.columns.map(({ name }) => name));
      const isIndex = /^(0|[1-9]\d*)$/.test(key);
      const has = (names: string[]): boolean => (isIndex ? Number(key) < names.length : namesOfColumns(names).has(key));
      if (key in Array.prototype || written.has(key) || lists.some((names) => !names || has(names))) continue;
      if (isMadeByPages(all[0]!, site)) continue;
      const names = lists[0]!;
      const whole = scopes.spanOf(node);
      const span = node === read ? whole.file.span(whole.end - key.length, whole.end) : whole;
      report.add(isIndex ? sqlRowIndex(span, key, names.length) : sqlRowName(span, key, names, suggest(key, names)));
    }
  }
}

function keysOf(read: MemberNode, context: Context, { tracer }: Survey): [at: t.Node, key: string][] {
  if (!read.computed) return [[read, keyOf(read)!]];
  const values = tracer.valuesOf(read.property, context);
  const keys = values.flatMap((value): [t.Node, string][] => {
    if (value.kind === "number") return [[value.node, String(value.value)]];
    const isKnown = value.kind === "text" && !value.isGuess && !value.text.includes(HOLE);
    return isKnown ? [[value.pieces.at(-1)!.node!, value.text]] : [];
  });
  // A loop's counter begins as a constant.
  return keys.length === values.length ? keys : [];
}

function suggest(key: string, names: string[]): string | undefined {
  const alike = names.filter((name) => lastPart(name) === lastPart(key.toLowerCase()));
  return alike.length > 0 ? alike.join('" or "') : closest(key, namesOfColumns(names).keys());
}

/** The texts behind these values, if all of them are known to be of that kind. */
function sourcesOf(values: Value[], kind: "statement" | "row"): Text[] | undefined {
  const objects = values.filter((value) => value.kind !== "nothing");
  const sources = objects.flatMap((value) => (value.kind === kind ? [value.source] : []));
  return sources.length > 0 && sources.length === objects.length ? sources : undefined;
}
