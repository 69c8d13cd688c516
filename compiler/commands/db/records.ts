// Fixed-length records, as FUP COPY or a COBOL program writes them, read by a DDL layout.
import fs from "node:fs";
import path from "node:path";
import { Message } from "../../../runtime/families/pathway/codec/message.ts";
import { Slot } from "../../../runtime/families/pathway/codec/slot.ts";
import { type Item, scriptName } from "../../../runtime/families/pathway/layout.ts";
import type { Column, Table } from "../../../runtime/families/sql/catalog/model.ts";
import { Report } from "../../diagnostics/diagnostic.ts";
import { printDiagnostics } from "../../diagnostics/print.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import { compileDdl } from "../../families/pathway/ddl/index.ts";
import { loadDictionary } from "../../families/pathway/dictionaries.ts";
import { codePageNamed } from "../../families/pathway/servers/settings.ts";
import { decodeFile } from "../../site/decode.ts";
import { nameWithin } from "../../site/files.ts";
import type { Site } from "../../site/site.ts";
import type { Input } from "../sql/input.ts";
import { dateReader } from "./dates.ts";
import { withoutPadding } from "./literals.ts";
import type { LoadOptions } from "./options.ts";
import { findColumn, listNames, matchColumns, type Rows, type Source } from "./source.ts";

interface Field {
  name: string;
  slot: Slot;
  at: number;
}

const BATCH_BYTES = 64 * 1024;

export function openRecords(input: Input, table: Table, site: Site, options: LoadOptions): Source {
  const layout = findLayout(site, table, options);
  const codePage = codePageNamed(options.encoding);
  if (codePage === null)
    throw new UsageError("records have one byte for each character, so --encoding must name such a code page");
  const fields = layout.fields ? listFields(layout, table, [], 0, "") : [];
  const columns = matchColumns(
    table,
    fields.map(({ name }) => name),
    listNames(options.ignore),
    options.ddl!,
  );
  const readers = columns.map((column) => (column ? fieldReader(column, options) : String));

  function* batches(): Generator<Rows> {
    const ending = findEnding(input, layout.length);
    const stride = layout.length + ending.length;
    const size = stride * Math.ceil(BATCH_BYTES / stride);
    let number = 0;
    const refuse = (fault: string): never => {
      throw new Error(`${input.name}:${number}: ${fault}`);
    };
    for (let start = 0; start < input.size; input.position = start = Math.min(start + size, input.size)) {
      const bytes = input.readAt(start, size);
      const message = new Message({ mend: refuse, byteOf: (character) => character }, true, bytes);
      Object.assign(message, { codePage, isIeee: options.ieee === true });
      const rows: Rows = { cells: [], lines: [] };
      for (let at = 0; at < bytes.length; at += stride) {
        rows.lines.push(++number);
        const after = bytes.toString("latin1", at + layout.length, at + stride);
        if (at + layout.length > bytes.length)
          refuse(`the last record has ${bytes.length - at} bytes, and the layout ${layout.length}`);
        if (after !== ending && after !== "") refuse(`this line is not of the layout's ${layout.length} bytes`);
        rows.cells.push(
          fields.map((field, index) => (columns[index] ? message.read(field.slot, at + field.at) : null)),
        );
      }
      yield rows;
    }
  }
  return { columns, readers, batches: batches() };
}

function findLayout(site: Site, table: Table, { ddl, record }: LoadOptions): Item {
  const report = new Report();
  const file = fs.statSync(ddl!, { throwIfNoEntry: false })?.isFile() ? fs.realpathSync(ddl!) : undefined;
  const inSite = file ? nameWithin(site.root, file) : ddl;
  const dictionary = inSite
    ? loadDictionary(site, inSite, report)
    : compileDdl(decodeFile(ddl!, fs.readFileSync(file!), site.config.encoding).file, () => undefined, report);
  printDiagnostics(report.all);
  if (report.hasErrors) throw new Error(`${ddl} has errors`);
  if (!dictionary) throw new UsageError(`${ddl} is not a file; name a DDL source`);
  const names = Object.keys(dictionary.layouts);
  const name = record ? scriptName(record) : names.length === 1 ? names[0] : table.name.split(".").at(-1)!;
  if (names.includes(name)) return dictionary.layouts[name];
  throw new UsageError(`${path.basename(ddl!)} has no layout ${name}; choose one by --record: ${names.join(", ")}`);
}

/**
 * A field is the column of its own name, else of that name with its groups' before it. Each occurrence has its number
 * from 1 after it. A group that a column is named after is one text. What redefines other bytes counts only if a column asks for it.
 */
function listFields(group: Item, table: Table, groups: string[], shift: number, suffix: string): Field[] {
  return Object.entries(group.fields!).flatMap(([own, item]) =>
    Array.from({ length: item.occurs?.max ?? 1 }, (_, index): Field[] => {
      const tail = item.occurs ? `${suffix}_${index + 1}` : suffix;
      const moved = shift + index * (item.occurs?.stride ?? 0);
      const paths = groups.map((__, from) => [...groups.slice(from), own].join("_") + tail);
      const name = [...paths, own + tail].find((each) => findColumn(table, each));
      const isGroup = item.fields && !item.isNullable && item.structure < 0;
      const fields =
        isGroup && !name
          ? listFields(item, table, [...groups, own], moved, tail)
          : [{ name: name ?? own + tail, slot: new Slot(own + tail, item, []), at: item.offset + moved }];
      return item.isAlias ? fields.filter((field) => findColumn(table, field.name)) : fields;
    }).flat(),
  );
}

/** Records may each end a line. The size tells, unless it fits both ways: then the first two must. */
function findEnding(input: Input, length: number): string {
  const ends = (ending: string, count: number): boolean => {
    const at = count * (length + ending.length) - ending.length;
    return (count > 1 && at >= input.size) || input.readAt(at, ending.length).toString("latin1") === ending;
  };
  const isBare = input.size % length === 0;
  return ["\r\n", "\n"].find((ending) => ends(ending, 1) && (!isBare || (ends(ending, 2) && ends(ending, 3)))) ?? "";
}

function fieldReader({ type }: Column, { dates }: LoadOptions): Source["readers"][number] {
  // oxlint-disable-next-line no-control-regex
  if (type.kind === "char") return (text) => withoutPadding(text.replace(/\0+$/, ""));
  const read = type.kind === "datetime" ? dateReader(type, dates) : String;
  // A date that nobody set is all zeros or blanks.
  // oxlint-disable-next-line no-control-regex
  const unset = type.kind === "datetime" && type.start === 0 ? /^[-0\s\0]*$/ : /^[\s\0]*$/;
  return (text) => (unset.test(text) ? null : read(text.trim()));
}
