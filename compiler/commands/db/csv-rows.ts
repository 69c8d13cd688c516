// oxlint-disable no-control-regex
import Papa from "papaparse";
import type { Rows } from "./source.ts";

/**
 * The parser does not tell `""` from nothing, which is how an empty string differs from NULL. Nor does it tell a
 * quoted CR from half a line end. So both are marked beforehand, with NUL, which no column can hold.
 */
export const QUOTED_EMPTY = "\0e";
const QUOTED_RETURN = "\0r";
const LONGEST_ROW = 16 * 1024 * 1024;

/** Rows as they stand in the file, blank ones too. Line ends may be mixed. */
export function* readCsvRows(name: string, texts: Iterable<string>, separator: string): Generator<Rows> {
  const escaped = separator.replace(/[^]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const quotedEmpty = new RegExp(`(?<=^|${escaped}|[\r\n])""(?=${escaped}|[\r\n]|$)`, "g");
  let newline: "\n" | "\r" | undefined;
  let line = 1;
  /** A row that a quote keeps open, and what follows the last line end. Only the first is marked yet. */
  let [open, rest] = ["", ""];

  const parse = (whole: string, isLast: boolean): Rows & { fault?: string } => {
    const nul = whole.indexOf("\0");
    if (nul >= 0) {
      const at = line + (open + whole.slice(0, nul)).split(newline!).length - 1;
      throw new Error(`${name}:${at}: the file has the character NUL, so it is no CSV; for records, use --ddl`);
    }
    const hasQuotes = open !== "" || whole.includes('"');
    const text = open + (whole.includes('""') ? whole.replace(quotedEmpty, QUOTED_EMPTY) : whole);
    const marked = hasQuotes && newline === "\n" ? text.replaceAll('\r"', `${QUOTED_RETURN}"`) : text;
    const isMarked = hasQuotes && marked.includes("\0");
    const parser = new Papa.Parser({ delimiter: separator, newline, fastMode: false });
    const { data, errors, meta }: Papa.ParseResult<string[]> = parser.parse(marked, 0, !isLast);
    open = isLast ? "" : marked.slice(meta.cursor);
    const cells = data.slice(0, errors[0]?.row);
    const lines = cells.map((row) => {
      const first = line++;
      if (row[row.length - 1].endsWith("\r") && newline === "\n")
        row[row.length - 1] = row[row.length - 1].slice(0, -1);
      for (let index = 0; hasQuotes && index < row.length; index++) {
        if (isMarked && row[index] !== QUOTED_EMPTY && row[index].includes("\0"))
          row[index] = row[index].replaceAll(QUOTED_EMPTY, '"').replaceAll(QUOTED_RETURN, "\r");
        if (row[index].includes(newline!)) line += row[index].split(newline!).length - 1;
      }
      return first;
    });
    if (errors[0]?.code === "InvalidQuotes")
      return { cells, lines, fault: "a quote inside a quoted cell is not doubled, or a closing quote is missing" };
    return {
      cells,
      lines,
      fault: errors.length > 0 || open.length > LONGEST_ROW ? "a quote in this row is never closed" : undefined,
    };
  };
  function* take(whole: string, isLast: boolean): Generator<Rows> {
    const { fault, ...rows } = parse(whole, isLast);
    yield rows;
    if (fault) throw new Error(`${name}:${line}: ${fault}`);
  }

  for (const text of texts) {
    rest += text;
    // An open row is parsed anew each time.
    if (rest.length < open.length / 4) continue;
    newline ??= /^[^\n]*\r[^\n]/.test(rest.replace(/"[^"]*"/g, "x").replace(/\r+\n/g, "\n"))
      ? "\r"
      : rest.includes("\n")
        ? "\n"
        : undefined;
    const end = newline ? rest.lastIndexOf(newline) + 1 : 0;
    if (end > 0) yield* take(rest.slice(0, end), false);
    rest = rest.slice(end);
    if (rest.length > LONGEST_ROW)
      throw new Error(`${name}:${line}: this line is over 16 MB long; for records, use --ddl`);
  }
  newline ??= "\n";
  yield* take(rest.replace(/\x1a+$/, ""), true);
}
