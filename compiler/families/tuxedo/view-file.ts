import { convert, emptyValue, isNumeric } from "../../../runtime/families/tuxedo/convert.ts";
import { fmlError, isError } from "../../../runtime/families/tuxedo/errors.ts";
import { TYPE_NAMES } from "../../../runtime/families/tuxedo/field-types.ts";
import { padded, type View, type ViewMember } from "../../../runtime/families/tuxedo/view.ts";
import { unknownFmlField, viewSyntax } from "./diagnostics.ts";
import type { Diagnostic, Report } from "../../diagnostics/diagnostic.ts";
import { closest } from "../../site/closest.ts";
import type { SourceFile } from "../../diagnostics/source-file.ts";
import type { Fields } from "./field-table.ts";
import { isName, linesOf, spanOfLine, type Word, wholeNumber } from "./lines.ts";

const MEMBER_TYPES = TYPE_NAMES.filter((type) => !/^(ptr|fml32|view32)$/.test(type));
/** Ours, for one member: a slip in a count or a size must not take all of memory. */
const MOST_BYTES = 2 ** 24;
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", v: "\v", b: "\b", r: "\r", f: "\f" };

/** The views of a file, with each member tied to its field. `earlier` are those of the site's other files. */
export function parseViewFile(file: SourceFile, fields: Fields, earlier: readonly View[], report: Report): View[] {
  const views: View[] = [];
  let open: { view: View; header: Word[] } | undefined;
  const expectEnd = (): void => open && report.add(viewSyntax(spanOfLine(open.header), "this view has no END"));
  for (const words of linesOf(file)) {
    const keyword = words[0].text.toUpperCase();
    if (keyword === "VIEW") {
      expectEnd();
      const name = words[1]?.text ?? "";
      open = { view: { name, members: [] }, header: words };
      if (!isName(name)) report.add(viewSyntax(spanOfLine(words), "VIEW must be followed by a name"));
      else if ([...earlier, ...views].some((view) => view.name === name)) {
        report.add(viewSyntax(words[1].span, `there is a view ${name} already`));
      } else views.push(open.view);
    } else if (!open) report.add(viewSyntax(spanOfLine(words), "this line stands outside any view"));
    else if (keyword === "END") open = undefined;
    else {
      const member = readMember(words, fields);
      if ("severity" in member) report.add(member);
      else if (open.view.members.some(({ name }) => name === member.name)) {
        report.add(viewSyntax(words[1].span, `this view has a member ${member.name} already`));
      } else open.view.members.push(member);
    }
  }
  expectEnd();
  return views;
}

function readMember(words: Word[], fields: Fields): ViewMember | Diagnostic {
  if (words.length < 7)
    return viewSyntax(spanOfLine(words), `a member has seven columns, and this has ${words.length}`);
  const [typeWord, name, fieldWord, countWord, flagWord, sizeWord, nullWord] = words;
  if (!isName(name.text)) return viewSyntax(name.span, `${name.text} cannot be the name of a member`);
  if (!/^(-|[CFLNPS,]+)$/i.test(flagWord.text)) return viewSyntax(flagWord.span, "the flags are C, F, L, N, P and S");
  const flags = flagWord.text.toUpperCase().replace(/[-,]/g, "");

  const declared = fields.get(fieldWord.text);
  if (!declared && fieldWord.text !== "-" && !flags.includes("N")) {
    return unknownFmlField(
      fieldWord.span,
      fieldWord.text,
      "the site's field tables",
      closest(fieldWord.text, fields.keys()),
    );
  }
  const field = declared && { name: declared.name, type: declared.type, number: declared.number };
  const type = MEMBER_TYPES.find(
    (each) => each === (typeWord.text === "-" ? field?.type : typeWord.text.toLowerCase()),
  );
  if (!type)
    return viewSyntax(typeWord.span, `${typeWord.text} is no type of a member`, closest(typeWord.text, MEMBER_TYPES));

  const count = wholeNumber(countWord);
  if (!count) return viewSyntax(countWord.span, "a count is a whole number from 1 up");
  const hasSize = !isNumeric(type) && type !== "char";
  const size = hasSize ? wholeNumber(sizeWord) : 0;
  if (size === undefined || (hasSize && size === 0))
    return viewSyntax(sizeWord.span, `a ${type} needs a size in bytes`);
  if (count * (size || 8) > MOST_BYTES)
    return viewSyntax(spanOfLine(words), `a member holds at most ${MOST_BYTES} bytes`);

  const member: ViewMember = { name: name.text, type, count, size, flags, field };
  if (nullWord.text === "NONE") return member;
  const value = nullWord.text === "-" ? emptyValue(type) : readNull(nullWord.text, member);
  if (value === undefined) return viewSyntax(nullWord.span, `this null value does not fit the member, a ${type}`);
  return { ...member, null: padded(value, member) };
}

function readNull(written: string, { name, type, size, flags }: ViewMember): string | undefined {
  let text = written
    .replace(/^(["'])(.*)\1$/, "$2")
    .replace(/\\(?:([0-7]{1,3})|(.))/g, (_, octal: string | undefined, other: string) =>
      octal ? String.fromCharCode(Number.parseInt(octal, 8)) : (ESCAPES[other] ?? other),
    );
  if (isNumeric(type) && text === "") text = "0";
  const room = type === "carray" ? size : size - 1;
  if (size > 0 && flags.includes("P")) text = text.padEnd(room, text.at(-1));
  if (type !== "carray") [text] = text.split("\0");
  const value = convert(size > 0 ? text.slice(0, room) : text, name, type, () => fmlError("FEINVAL"));
  return isError(value) ? undefined : value;
}
