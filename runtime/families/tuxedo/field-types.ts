/** A type's number is its place here. `int` and `dec_t` occur only in views, and those after them only in FML32. */
export const TYPE_NAMES = [
  "short",
  "long",
  "char",
  "float",
  "double",
  "string",
  "carray",
  "int",
  "dec_t",
  "ptr",
  "fml32",
  "view32",
  "mbstring",
] as const;

export type TypeName = (typeof TYPE_NAMES)[number];

export type FmlType = "fml" | "fml32";

/** Field numbers lie below this. An identifier is the type's number times this, plus the field's. */
export const NUMBER_RANGE = { fml: 2 ** 13, fml32: 2 ** 25 } as const;

/** A field, in terms that FML and FML32 share. */
export interface FieldDefinition {
  name: string;
  type: TypeName;
  /** With the base added. */
  number: number;
}

/** A field table as it travels with the build. */
export interface TableData {
  /** In the file's order. */
  fields: Record<string, { type: string; number: number; base: number }>;
}

export function fieldId({ type, number }: Omit<FieldDefinition, "name">, fmlType: FmlType = "fml32"): number {
  return TYPE_NAMES.indexOf(type) * NUMBER_RANGE[fmlType] + number;
}

export function fitsFml16({ type, number }: { type: string; number: number }): boolean {
  return number < NUMBER_RANGE.fml && TYPE_NAMES.indexOf(type as TypeName) <= TYPE_NAMES.indexOf("carray");
}

/** Whether a field of this type holds another buffer. */
export function isEmbedding(type: TypeName): boolean {
  return type === "ptr" || type === "fml32" || type === "view32";
}

export function fmlTypeNamed(written: unknown): FmlType | undefined {
  const name = String(written).toLowerCase();
  return name === "fml" || name === "fml32" ? name : undefined;
}

/** What a service's module gets for a value of this type. A `dec_t` is its digits. */
export function nativeTypeOf(type: TypeName): "bigint" | "Uint8Array" | "number" | "string" {
  if (type === "long") return "bigint";
  if (type === "carray") return "Uint8Array";
  return /^(short|int|float|double)$/.test(type) ? "number" : "string";
}
