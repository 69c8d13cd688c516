// A COBOL copybook looks so much like DDL that it is easily made to compile, and then its signs shift every offset.
import { ddlCobolSign, ddlCopybook } from "../diagnostics.ts";
import type { Diagnostic, Report } from "../../../diagnostics/diagnostic.ts";
import type { SourceFile, Span } from "../../../diagnostics/source-file.ts";
import { Abandoned, type Cursor } from "./cursor.ts";
import { type Token, tokenize } from "./tokens.ts";

export const SIGN_HINT =
  "DDL's S is a byte of its own, so COBOL's S9(5) is 9(4)T in DDL, and with SIGN LEADING it is T9(4). " +
  "With SIGN LEADING SEPARATE it is S9(5), and with SIGN TRAILING SEPARATE 9(5)S. COMP and COMP-3 items keep their S.";

const COPYBOOK_HINT = `Use the DDL source that it was made from, or write DEF NAME. for 01 NAME., add END., and rewrite the signs. ${SIGN_HINT}`;
const STATEMENT = /^[ \t]*(DEF|DEFINITION|RECORD)\s/im;
/** An item's line, after any sequence number. */
const ITEM = /^(?:[^*\r\n]{6})?[ \t]*(\d\d?)[ \t]+[a-z\d:][\w:-]*(?=[\s.])/dim;
const NOT_DISPLAY = /^(COMP(UTATIONAL)?(-\d)?|BINARY|PACKED-DECIMAL)$/;

/** One error for each file that is a copybook, in place of those that reading it as DDL gave. */
export function explainCopybooks(diagnostics: readonly Diagnostic[], entry: SourceFile): Diagnostic[] {
  const faulty = new Set(diagnostics.filter(({ severity }) => severity === "error").map(({ span }) => span.file));
  const explained = [...faulty].flatMap((file) => {
    const first = ITEM.exec(file.text);
    if (!first || STATEMENT.test(file.text) || !/\bPIC(TURE)?\b/i.test(file.text)) return [];
    // A ?SOURCE may bring in some items of a definition.
    if (file !== entry && Number(first[1]) !== 1) return [];
    const notes = signedPictures(tokenize(file, Infinity)).map(({ span, text, inDdl }) => ({
      span,
      message: `${text} here is ${inDdl} in DDL`,
    }));
    const at = file.span(...first.indices![1]!);
    return [ddlCopybook(at, "this is a COBOL copybook, and a dictionary is DDL source", COPYBOOK_HINT, notes)];
  });
  return [...explained, ...diagnostics.filter(({ span }) => !explained.some((each) => each.span.file === span.file))];
}

/** Throws if a clause that only COBOL has comes next. */
export function refuseCobolClause(cursor: Cursor): void {
  const { text, span } = cursor.peek();
  if (!cursor.at("SIGN", "LEADING", "TRAILING", "SYNC", "SYNCHRONIZED", "BINARY", "COMP-4", "COMP-5")) return;
  const advice = /^(BINARY|COMP)/.test(text) ? "Write COMP." : "Remove the clause.";
  throw new Abandoned(
    ddlCopybook(span, `${text} is a clause of a COBOL copybook, and DDL lacks it`, `${advice} ${SIGN_HINT}`),
  );
}

/** An edited copybook gives itself away by its file's name, or by a DEF in COBOL's column 8. */
export function warnOfCobolSigns(tokens: readonly Token[], report: Report): void {
  const files = [...new Set(tokens.map(({ span }) => span.file))];
  const edited = files.filter(({ name, text }) => /\.(cpy|cbl|cob|copy)$/i.test(name) || /^ {7}DEF/im.test(text));
  for (const { span, text, inDdl } of signedPictures(tokens.filter((token) => edited.includes(token.span.file))))
    report.add(ddlCobolSign(span, text, inDdl));
}

/** The pictures that would mean something else in DDL, were these tokens COBOL. */
function signedPictures(tokens: readonly Token[]): { span: Span; text: string; inDdl: string }[] {
  const entries: Token[][] = [[]];
  for (const token of tokens) {
    if (token.text === ".") entries.push([]);
    else entries.at(-1)!.push(token);
  }
  // USAGE and SIGN pass from a group to its items.
  let open: { level: number; words: string[] }[] = [];
  return entries.flatMap((entry) => {
    const level = Number(entry.find(({ kind, text }) => kind === "number" && text.length <= 2)?.text ?? 1);
    const [, ...clauses] = entry.filter(({ kind }) => kind === "word").map(({ text }) => text);
    open = [...open.filter((group) => group.level < level), { level, words: clauses }];
    const words = open.flatMap((each) => each.words);
    const picture = entry.find(({ kind, text }) => kind === "picture" && /^S[\d()V]+$/.test(text));
    if (!picture || words.some((word) => NOT_DISPLAY.test(word))) return [];
    const inDdl = signInDdl(picture.text.slice(1), words.includes("LEADING"), words.includes("SEPARATE"));
    return inDdl === picture.text ? [] : [{ ...picture, inDdl }];
  });
}

function signInDdl(digits: string, isLeading: boolean, isSeparate: boolean): string {
  if (isSeparate) return isLeading ? `S${digits}` : `${digits}S`;
  const oneFewer = (count = "1"): string => (Number(count) > 1 ? `9(${Number(count) - 1})` : "");
  return isLeading
    ? digits.replace(/9(?:\((\d+)\))?/, (_, count) => `T${oneFewer(count)}`)
    : digits.replace(/9(?:\((\d+)\))?V?$/, (_, count) => `${oneFewer(count)}T`);
}
