import type { Column, Table } from "../../../runtime/families/sql/catalog/model.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import { count } from "../../diagnostics/wording.ts";
import { encodingNamed } from "../../site/decode.ts";
import type { Site } from "../../site/site.ts";
import type { Input } from "../sql/input.ts";
import { QUOTED_EMPTY, readCsvRows } from "./csv-rows.ts";
import { dateReader } from "./dates.ts";
import { numberReader } from "./numbers.ts";
import type { LoadOptions } from "./options.ts";
import { findColumn, listNames, matchColumns, type Rows, show, type Source } from "./source.ts";
import { unguardText } from "./spreadsheet.ts";

const SEPARATORS = [",", ";", "\t", "|"];
/** A title and notes may stand above the header. */
const LAST_HEADER_LINE = 20;

interface Header {
  separator: string;
  names: string[];
  /** 0 if the file has none. */
  line: number;
}

export function openCsv(input: Input, table: Table, site: Site, options: LoadOptions): Source {
  if (input.size === 0) throw new Error(`${input.name} is empty`);
  const encoding = chooseEncoding(input, site, options);
  const read = (separator: string): Iterable<Rows> => readCsvRows(input.name, input.text(encoding), separator);
  const header = findHeader(input.name, read, table, options);
  const columns = matchColumns(
    table,
    header.names,
    listNames(options.ignore),
    header.line ? `${input.name}:${header.line}` : "--columns",
  );
  const readers = columns.map((column) => (column ? cellReader(column, header.separator[0], options) : String));
  return { columns, readers, batches: dataRows(input.name, read(header.separator), header) };
}

function chooseEncoding(input: Input, site: Site, { encoding: label }: LoadOptions): string {
  const named = label && encodingNamed(label);
  if (label && !named)
    throw new UsageError(`there is no encoding ${label}; windows-1252 and shift_jis are two that there are`);
  const head = input.readAt(0, 4).toString("hex");
  if (/^(504b0304|d0cf11e0)/.test(head))
    throw new Error(`${input.name} is a workbook or an archive; save the sheet as CSV`);
  if (head.startsWith("1f8b")) throw new Error(`${input.name} is compressed; unpack it first`);
  const known = input.markedEncoding ?? named;
  const line = known ? undefined : input.findForeignLine();
  if (line === undefined) return known || "utf-8";
  if (site.config.encoding) return site.config.encoding;
  throw new Error(`${input.name}:${line}: this is not UTF-8; name the file's encoding, as in --encoding windows-1252`);
}

/** Of the first rows, under each separator, the one that names the most columns. */
function findHeader(
  file: string,
  read: (separator: string) => Iterable<Rows>,
  table: Table,
  options: LoadOptions,
): Header {
  const given = options.separator?.replace(/^(tab|\\t)$/, "\t");
  if (given !== undefined && !/^[^"\r\n]$/.test(given))
    throw new UsageError("--separator takes one character, or the word tab");
  const listed = options.columns?.split(",");
  let best: Header | undefined;
  let most = 0;
  for (const separator of given ? [given] : SEPARATORS) {
    const [{ cells, lines }] = read(separator);
    for (const [index, row] of cells.slice(0, listed ? 1 : LAST_HEADER_LINE).entries()) {
      const names = row.map((name) => (name === QUOTED_EMPTY ? "" : name!));
      const score = listed
        ? 1 + Number(row.length === listed.length)
        : names.filter((name) => findColumn(table, name)).length;
      if (score > most) [most, best] = [score, { separator, names: listed ?? names, line: listed ? 0 : lines[index] }];
    }
  }
  // One who types `a, b` in the header means no blank before the values either.
  const isSpaced =
    !given && best && best.line > 0 && best.names.length > 1 && best.names.slice(1).every((name) => /^ \S/.test(name));
  if (best) return isSpaced ? { ...best, separator: `${best.separator} ` } : best;
  // A fault in the quotes of the first row shows only when the file is read on.
  for (const { cells } of read(given ?? ",")) if (cells.length > 0) break;
  const names = table.columns.filter(({ isHidden }) => !isHidden).map(({ name }) => name);
  throw new Error(
    `${file}:1: there is no header that names columns of ${table.name}; for a file with none, list them, as in --columns ${names.join()}`,
  );
}

function* dataRows(file: string, batches: Iterable<Rows>, { names, line: headerLine }: Header): Generator<Rows> {
  const isBlank = (cell: string | null): boolean => cell!.trim() === "";
  // A spreadsheet may end each line with separators. In --columns, an empty name is a cell to leave out.
  const width = headerLine > 0 ? names.findLastIndex((name) => !isBlank(name)) + 1 : names.length;
  const unnamed = names.flatMap((name, index) => (index < width && isBlank(name) && headerLine > 0 ? [index] : []));
  for (const { cells, lines } of batches) {
    const kept: Rows = { cells: [], lines: [] };
    for (let index = 0; index < cells.length; index++) {
      const row = cells[index];
      const line = lines[index];
      if (line < headerLine && !row.every(isBlank) && !row[0]!.startsWith("sep="))
        console.error(`${file}:${line}: note: this line is above the header, and is passed over`);
      if (line <= headerLine || (isBlank(row[0]) && row.every(isBlank) && (row.length < width || row.join("") === "")))
        continue;
      if (row.length !== width || unnamed.length > 0) {
        const stray = row.find(
          (cell, at) => (at >= width || unnamed.includes(at)) && !isBlank(cell) && cell !== QUOTED_EMPTY,
        );
        if (stray || row.length < width) {
          yield kept;
          const fault = stray
            ? `${show(stray)} is in no column; is a separator inside a cell that has no quotes?`
            : `the row has ${count(row.length, "cell")}, and should have ${width}`;
          throw new Error(`${file}:${line}: ${fault}`);
        }
      }
      kept.cells.push(row);
      kept.lines.push(line);
    }
    yield kept;
  }
}

function cellReader({ type, isNullable }: Column, separator: string, options: LoadOptions): Source["readers"][number] {
  const { null: nothing, spreadsheet } = options;
  if (type.kind === "char") {
    return (text) => {
      if (text === "") return isNullable ? null : "";
      if (text === nothing) return null;
      return text === QUOTED_EMPTY ? "" : spreadsheet ? unguardText(text) : text;
    };
  }
  const read =
    type.kind === "datetime"
      ? dateReader(type, options.dates)
      : type.kind === "interval"
        ? String
        : numberReader(type, separator, options.decimal);
  return (written) => {
    const text = written.trim();
    if (text === "" || text === nothing || text === QUOTED_EMPTY) return null;
    try {
      return read(text);
    } catch (error) {
      if (/^(null|\\N|\?|n\/?a|#n\/a|none|nan|-)$/i.test(text))
        (error as Error).message += `; if it means NULL, add --null '${text}'`;
      throw error;
    }
  };
}
