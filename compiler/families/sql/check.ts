import { faultOfUrl } from "../../../runtime/families/sql/engines/postgres/address.ts";
import { SqlError } from "../../../runtime/families/sql/errors.ts";
import { parseScript, parseStatement } from "../../../runtime/families/sql/parse/index.ts";
import {
  badDatabase,
  databasePassword,
  malformedDatabaseUrl,
  sqlFailed,
  sqliteWithoutDisk,
  sqlSyntax,
} from "./diagnostics.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import type { HostCall, TargetName } from "../../page/family.ts";
import { spanOfSetting } from "../../site/setting-span.ts";
import type { Site } from "../../site/site.ts";
import type { Span } from "../../diagnostics/source-file.ts";
import { withoutPassword } from "./supply.ts";

/** A constant statement is parsed while compiling. */
export function inspectStatement({ args: [text], report }: HostCall): undefined {
  if (text?.value === undefined) return;
  try {
    parseStatement(text.value);
  } catch (error) {
    if (!(error instanceof SqlError)) throw error;
    report.add(sqlSyntax(locate(text.span, text.value, error.offset ?? 0), error));
  }
}

export function checkDatabase(site: Site, target: TargetName, report: Report): void {
  const { database, setup } = site.config;
  if (database !== undefined) {
    const span = spanOfSetting(site, ["database"]);
    if (!/^(sqlite:.|postgres(ql)?:\/\/)/.test(database)) report.add(badDatabase(span));
    else if (withoutPassword(database) !== database) report.add(databasePassword(span));
    else if (database.startsWith("postgres")) {
      const fault = faultOfUrl(database);
      if (fault) report.add(malformedDatabaseUrl(span, fault));
    } else if (target !== "node") {
      report.add(sqliteWithoutDisk(span, target === "lambda" ? "AWS Lambda" : "Cloudflare Workers"));
    }
  }
  if (setup === undefined) return;
  const file = site.read(setup, report);
  try {
    parseScript(file.text);
  } catch (error) {
    if (!(error instanceof SqlError)) throw error;
    report.add(
      sqlFailed(
        file.span(error.offset ?? 0),
        error,
        "Correct the statement: no database can be set up from this file.",
      ),
    );
  }
}

/** Where an offset of the statement is in the page. Its literals may have escapes and be joined by `+`. */
function locate(span: Span, value: string, offset: number): Span {
  const source = span.file.text.slice(span.start, span.end);
  const word = /^(\w+|\S)/.exec(value.slice(offset))?.[0];
  if (word === undefined) return span;
  const count = (text: string): number => text.split(word).length - 1;
  if (count(source) !== count(value)) return span;
  const start = span.start + source.split(word, count(value.slice(0, offset)) + 1).join(word).length;
  return span.file.span(start, start + word.length);
}
