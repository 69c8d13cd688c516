import { Code, type SqlError } from "../../../runtime/families/sql/errors.ts";
import { Report } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source-file.ts";
import type { Scopes } from "../../page/analyze/scope/model.ts";
import { closest } from "../../site/closest.ts";
import type { Site } from "../../site/site.ts";
import { sqlRefused, sqlSyntax, sqlUnknownName } from "./diagnostics.ts";
import { examine, type Examined } from "./examine.ts";
import type { Schema } from "./schema.ts";
import type { Tracer } from "./trace/tracer.ts";
import { HOLE, type Text, type Value } from "./trace/value.ts";

/** What the checks of one page share. */
export interface Survey {
  tracer: Tracer;
  schema: Schema;
  site: Site;
  report: Report;
}

export function looksLikeSql(text: string): boolean {
  return /^[\s(]*(select|insert|update|delete|lock|unlock|control|free)\b/i.test(text);
}

/** `values` are all that one `new atp.SQL` may be given. */
export function checkStatements(values: Value[], survey: Survey): void {
  const { tracer, schema, report } = survey;
  const faultOf = (value: Value): SqlError | undefined =>
    value.kind === "text" ? examine(value.text, schema).error : undefined;
  for (const value of values) {
    const error = faultOf(value);
    if (!error || value.kind !== "text") continue;
    const examined = examine(value.text, schema);
    const isCertain = !value.isGuess || values.every((other) => faultOf(other)?.message === error.message);
    const isWhole = !value.text.includes(HOLE);
    const name = /^(?:there is no column|the table or view) (\S+)/.exec(error.message)?.[1];
    if (!examined.statement) {
      // Among several, a text may be a mere mark that there is no statement yet.
      if (isCertain && isWhole && (values.length === 1 || looksLikeSql(value.text)))
        report.add(sqlSyntax(locate(value, error.offset ?? 0, tracer.scopes), error));
    } else if (error.sqlcode === Code.UNKNOWN_DEFINE || isMadeByPages(examined, survey.site)) continue;
    else if (name !== undefined) checkName(value, name, isCertain, examined, survey);
    else if (isCertain && isWhole) report.add(sqlRefused(locate(value, undefined, tracer.scopes), error));
  }
}

function checkName(value: Text, name: string, isCertain: boolean, { error, catalog }: Examined, survey: Survey): void {
  const { schema, tracer, report } = survey;
  const last = lastPart(name);
  const isColumn = error!.sqlcode === Code.UNKNOWN_COLUMN;
  // Put together another way, the statement may have the table that has this column.
  const isElsewhere = catalog!.tables.some(({ columns }) => columns.some((column) => column.name === last));
  const readsCatalog = [...catalog!.found.values()].includes(undefined);
  if (isColumn && !isCertain && (isElsewhere || readsCatalog)) return;
  const candidates = isColumn
    ? [...catalog!.found.keys()].flatMap((table) => columnsOf(table, schema))
    : [
        ...Object.keys(schema.defines),
        ...catalog!.relations.map((each) => (name.includes(".") ? each.name : lastPart(each.name))),
      ];
  const meant = closest(
    isColumn ? last : name,
    candidates.filter((each) => each !== name),
  );
  const offset = value.text.search(new RegExp(`(?<![\\w?])${name.replace(/[$.^\\]/g, "\\$&")}(?!\\w)`, "i"));
  const span = locate(value, offset < 0 ? undefined : offset + Math.max(0, name.lastIndexOf(last)), tracer.scopes);
  report.add(sqlUnknownName(span, error!, meant === last && isColumn ? undefined : meant));
}

function columnsOf(table: string, schema: Schema): string[] {
  return examine(`select * from ${table}`, schema).plan?.description.columns.map(({ name }) => lastPart(name)) ?? [];
}

export function lastPart(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

const madeNames = new WeakMap<readonly string[], Set<string>>();

/** Whether some page creates or alters one of the statement's tables itself, so that the schema is not the last word. */
export function isMadeByPages({ catalog }: Examined, site: Site): boolean {
  const files = site.list();
  if (!madeNames.has(files)) {
    const isScript = (name: string): boolean =>
      [...site.config.extensions, ".inc", ".js"].some((end) => name.toLowerCase().endsWith(end));
    const texts = files.filter(isScript).map((name) => site.read(name, new Report()).text);
    const found = texts.flatMap((text) => [...text.matchAll(/\b(?:create|alter)\s+(?:table|view)\s+([\w$.=^\\]+)/gi)]);
    madeNames.set(files, new Set(found.map(([, name]) => lastPart(name.toLowerCase()))));
  }
  return [...catalog!.found.keys()].some((name) => madeNames.get(files)!.has(lastPart(name)));
}

/** Where an offset of the statement is in the page; without one, where the statement begins. */
function locate({ pieces }: Text, offset: number | undefined, scopes: Scopes): Span {
  const written = pieces.filter(({ node, text }) => node && text !== "");
  let rest = offset ?? -1;
  for (const { text, node } of rest < 0 ? [] : pieces) {
    if (rest < text.length && node) return locateWord(scopes.spanOf(node), text, rest);
    rest -= text.length;
  }
  return scopes.spanOf((written.at(offset === undefined ? 0 : -1) ?? pieces[0]).node!);
}

/** A literal may have escapes, so the word is found by counting. */
function locateWord(span: Span, value: string, offset: number): Span {
  const source = span.file.text.slice(span.start, span.end);
  const word = /^(\w+|\S)/.exec(value.slice(offset))?.[0];
  if (word === undefined) return span;
  const count = (text: string): number => text.split(word).length - 1;
  if (count(source) !== count(value)) return span;
  const start = span.start + source.split(word, count(value.slice(0, offset)) + 1).join(word).length;
  return span.file.span(start, start + word.length);
}
