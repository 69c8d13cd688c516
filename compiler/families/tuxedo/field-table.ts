import { type FieldDefinition, NUMBER_RANGE, TYPE_NAMES } from "../../../runtime/families/tuxedo/field-types.ts";
import { fieldTableSyntax, repeatedField } from "./diagnostics.ts";
import type { Diagnostic, Report } from "../../diagnostics/diagnostic.ts";
import { closest } from "../../site/closest.ts";
import type { SourceFile, Span } from "../../diagnostics/source-file.ts";
import { isFieldName, linesOf, spanOfLine, type Word, wholeNumber } from "./lines.ts";

export interface DeclaredField extends FieldDefinition {
  base: number;
  span: Span;
}

export type Fields = Map<string, DeclaredField>;

const FIELD_TYPES = TYPE_NAMES.filter((type) => type !== "int" && type !== "dec_t");
const ENDUROX_TYPES = new Map([
  ["ubf", "fml32"],
  ["view", "view32"],
]);

/** The fields of a table, in order. A line that is wrong is reported and passed over. */
export function parseFieldTable(file: SourceFile, report: Report): Fields {
  const fields: Fields = new Map();
  let base = 0;
  for (const words of linesOf(file)) {
    if (words[0].text.toLowerCase() === "*base") {
      const number = wholeNumber(words[1]);
      if (number === undefined)
        report.add(fieldTableSyntax(spanOfLine(words), "*base must be followed by a whole number"));
      base = number ?? base;
      continue;
    }
    const field = readField(words, base);
    if ("severity" in field) report.add(field);
    else addField(fields, field, report);
  }
  return fields;
}

/** The first definition of a name stands. */
export function addField(fields: Fields, field: DeclaredField, report: Report): void {
  const first = fields.get(field.name);
  if (!first) fields.set(field.name, field);
  else if (first.number !== field.number || first.type !== field.type) {
    report.add(repeatedField(field.span, field.name, first.span));
  }
}

function readField(words: Word[], base: number): DeclaredField | Diagnostic {
  const [name, numberWord, typeWord] = words;
  if (!isFieldName(name.text)) return fieldTableSyntax(name.span, `${name.text} cannot be the name of a field`);
  if (!typeWord) return fieldTableSyntax(spanOfLine(words), "a field needs a name, a number and a type");
  const relative = wholeNumber(numberWord);
  if (relative === undefined) return fieldTableSyntax(numberWord.span, `${numberWord.text} is no whole number`);
  const number = base + relative;
  if (number < 1 || number >= NUMBER_RANGE.fml32) {
    const range = `from 1 to ${NUMBER_RANGE.fml32 - 1}`;
    return fieldTableSyntax(numberWord.span, `with its base this number is ${number}, and it must be ${range}`);
  }
  const written = typeWord.text.toLowerCase();
  const type = FIELD_TYPES.find((each) => each === (ENDUROX_TYPES.get(written) ?? written));
  if (type) return { name: name.text, type, number, base, span: name.span };
  const meant = typeWord.text === "int" ? "long" : closest(typeWord.text, FIELD_TYPES);
  return fieldTableSyntax(typeWord.span, `${typeWord.text} is no type of a field`, meant);
}
