import type { Dynamic } from "../../support/dynamic.ts";
import { ATPException } from "../../support/errors.ts";
import type { Page } from "../../page/page.ts";
import { type FmlErrorName, fmlError } from "./errors.ts";
import { fml_field } from "./field.ts";
import { fieldId, fitsFml16, fmlTypeNamed, type TableData, TYPE_NAMES, type TypeName } from "./field-types.ts";

/** A table whose fields are known while compiling, so that a misspelt one is found. */
export type FieldTable<Name extends string> = Omit<TableMembers, Name> & Record<Name, fml_field>;

/** A table whose name is computed. */
export type AnyFieldTable = TableMembers & Record<string, Dynamic>;

interface TableMembers {
  name: string;
  fml_type: string;
  /** The fields in order, and by name. */
  element: Dynamic;
}

class Table {
  constructor(page: Page, file?: unknown, ...rest: unknown[]) {
    const name = String(file);
    const data = page.resource("fml", name) as TableData | string | undefined;
    if (!data) throw tableError("FFTOPEN", `the site has no field table ${name}`);
    if (typeof data === "string") throw tableError("FFTSYNTAX", data);
    const { fields } = data;
    const written = Object.hasOwn(fields, String(rest[0])) ? undefined : fmlTypeNamed(rest[0]);
    const wanted = rest.slice(written ? 1 : 0).filter((each) => each !== undefined && each !== null);
    const names = wanted.length > 0 ? [...new Set(wanted.map(String))] : Object.keys(fields);
    const missing = names.find((each) => !Object.hasOwn(fields, each));
    if (missing !== undefined) throw tableError("FBADNAME", `${name} has no field ${missing}`);
    const wide = (written ? names : Object.keys(fields)).find((each) => !fitsFml16(fields[each]));
    if (wide && written === "fml") throw tableError("FFTSYNTAX", `${wide} of ${name} needs "fml32"`);
    const fmlType = written ?? (wide ? "fml32" : "fml");

    const element: Dynamic = [];
    Object.assign(this, { name, fml_type: fmlType, element });
    for (const each of names) {
      const { number, base } = fields[each];
      const type = fields[each].type as TypeName;
      const field = new fml_field(page, each, TYPE_NAMES.indexOf(type), type, base, fieldId({ type, number }, fmlType));
      // Not enumerable, so that for-in meets each field once.
      if (each !== "length") Object.defineProperty(element, each, { value: field });
      element[element.length] = (this as Dynamic)[each] = field;
    }
  }

  get [Symbol.toStringTag](): string {
    return "fml_table";
  }
}

/**
 * `atp.fml_table`. The compiler gives each table's variable its own type, a `FieldTable`.
 * @example var flds = new atp.fml_table("bankflds", "fml32"); request.setData("10001", flds.ACCOUNT_ID);
 */
export const fml_table: new (page: Page, file?: unknown, ...rest: unknown[]) => Dynamic = Table;

function tableError(name: FmlErrorName, detail: string): Error {
  const { error, text } = fmlError(name, detail);
  return Object.assign(new ATPException(text, error), { module: "atp.fml_table", method: "fml_table" });
}
