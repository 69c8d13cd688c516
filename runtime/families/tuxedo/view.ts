import { convert, emptyValue, type OnLoss } from "./convert.ts";
import { isError, type TuxedoError } from "./errors.ts";
import type { FieldDefinition, TypeName } from "./field-types.ts";
import type { Entry } from "./message.ts";
import type { Item } from "./server.ts";

export interface View {
  name: string;
  members: ViewMember[];
}

export interface ViewMember {
  name: string;
  type: TypeName;
  count: number;
  /** In bytes, for a string (its NUL included) or a carray; else 0. */
  size: number;
  /** As written in the view file, in capitals. */
  flags: string;
  /** The value that means "empty", if one does. */
  null?: string;
  field?: FieldDefinition;
}

/** What `Fvftos` does. Fields that the view does not map are left behind. */
export function fieldsToView(view: View, entries: readonly Entry[], onLoss: OnLoss): Item[] | TuxedoError {
  const items: Item[] = [];
  for (const member of view.members) {
    const { name, type, count, flags, field } = member;
    const source = field && !/[FN]/.test(flags) ? entries.find((entry) => isSameField(entry, field)) : undefined;
    const given = source?.values ?? [];
    const refusal =
      given.length > count && onLoss(`${view.name}.${name} has room for ${count} of ${given.length} values`);
    if (refusal) return refusal;
    const values: string[] = [];
    for (const each of given.slice(0, count)) {
      const value = fit(each, member, `${view.name}.${name}`, onLoss);
      if (isError(value)) return value;
      values.push(value);
    }
    while (!flags.includes("C") && values.length < count) values.push(member.null ?? padded(emptyValue(type), member));
    items.push({ name, type, values });
  }
  return items;
}

/** What `Fvstof` does: an element that is null is not carried over, unless a count says that it is in use. */
export function viewToFields(view: View, items: readonly Item[], onLoss: OnLoss): Entry[] | TuxedoError {
  const entries: Entry[] = [];
  for (const member of view.members) {
    const { name, flags, field } = member;
    if (!field || /[SN]/.test(flags)) continue;
    const given = items.find((item) => item.name === name)?.values ?? [];
    const isNull = (value: string): boolean => !flags.includes("C") && padded(value, member) === member.null;
    const values: string[] = [];
    for (const each of given.slice(0, given.findLastIndex((value) => !isNull(value)) + 1)) {
      const value = isNull(each) ? emptyValue(field.type) : convert(each, field.name, field.type, onLoss);
      if (isError(value)) return value;
      values.push(value);
    }
    if (values.length > 0) entries.push({ ...field, values });
  }
  return entries;
}

/** A carray with no length member fills its size. */
export function padded(value: string, { type, size, flags }: ViewMember): string {
  return type === "carray" && !flags.includes("L") ? value.padEnd(size, "\0") : value;
}

function fit(text: string, member: ViewMember, name: string, onLoss: OnLoss): string | TuxedoError {
  const { type, size } = member;
  const value = convert(text, name, type, onLoss);
  if (isError(value) || size === 0) return value;
  // A string goes out as UTF-8, and it is those bytes that must fit.
  const room = type === "carray" ? size : new TextEncoder().encodeInto(value, new Uint8Array(size - 1)).read;
  return (
    (value.length > room && onLoss(`${name} was cut to its size of ${size}`)) || padded(value.slice(0, room), member)
  );
}

function isSameField(a: FieldDefinition, b: FieldDefinition): boolean {
  return a.number === b.number && a.type === b.type;
}
