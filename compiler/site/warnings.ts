import fs from "node:fs";
import path from "node:path";
import { packageRoot } from "../package/root.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Span } from "../diagnostics/source-file.ts";

/** By code; `*` stands for every warning that is not named. */
export type WarningLevels = Readonly<Record<string, "off" | "warning" | "error">>;

const IGNORE = /(?:\/\/|\/\*|<!--)\s*atpc-ignore((?:[\s,]+[a-z]\w*(?:-\w+)*)+)/g;
const COMMENT_ALONE = /^\s*(?:<server\s*>\s*)?(?:\/\/|\/\*|<!--)/i;

/** A diagnostic as the site wants it: undefined if it is switched off, an error if it is made fatal. */
export function judgeDiagnostic(diagnostic: Diagnostic, levels: WarningLevels): Diagnostic | undefined {
  const { code, severity, span } = diagnostic;
  if (!isAdvice(diagnostic)) return diagnostic;
  const level = levels[code] ?? (severity === "warning" ? levels["*"] : undefined) ?? severity;
  return level === "off" || isIgnored(code, span) ? undefined : { ...diagnostic, severity: level };
}

/** A page with a type error still compiles, so that is the one error which can be switched off. */
function isAdvice({ code, severity }: { code: string; severity: string }): boolean {
  return severity === "warning" || code === "type";
}

/** `// atpc-ignore CODE` holds for its own line and, if it has that to itself, for the next. */
function isIgnored(code: string, { file, start }: Span): boolean {
  const { line } = file.positionOf(start);
  const before = line > 1 ? file.lineText(line - 1) : "";
  return [file.lineText(line), COMMENT_ALONE.test(before) ? before : ""].some((text) =>
    [...text.matchAll(IGNORE)].some(([, codes]) => codes.split(/[\s,]+/).includes(code)),
  );
}

/** The catalogue's sources, which ship with the package: the core's, and one file for each family that has any. */
export function catalogueFiles(): string[] {
  const within = (folder: string): string[] => fs.readdirSync(folder).map((name) => path.join(folder, name));
  const ofFamilies = within(path.join(packageRoot, "compiler/families")).map((each) =>
    path.join(each, "diagnostics.ts"),
  );
  return [...within(path.join(packageRoot, "compiler/diagnostics/catalogue")), ...ofFamilies.filter(fs.existsSync)];
}

/** Every code in the catalogue. */
export function listCodes(): { code: string; severity: string }[] {
  return catalogueFiles().flatMap((file) => {
    const text = fs.readFileSync(file, "utf8");
    const entries = text.matchAll(/\b(?:code: |(error|warning)\(\s*)"([a-z][a-z\d-]*)",(?:\s+severity: "(\w+)",)?/g);
    return [...entries].map(([, maker, code, severity]) => ({ code, severity: maker ?? severity ?? "warning" }));
  });
}

export function listWarningCodes(): string[] {
  return ["*", ...listCodes().flatMap((entry) => (isAdvice(entry) ? entry.code : []))];
}
