import type { Family, Method, ObjectType, TypeReference } from "../../family.ts";

/** A method of JavaScript's own. TypeScript knows its parameters, so arguments of other types get a cast. */
export interface Signature extends Method {
  parameters: TypeReference[];
  required: number;
  isVariadic: boolean;
  /** Its result may be null or undefined, which old pages check for in their own ways. */
  mayLack?: boolean;
}

export interface Shape extends ObjectType {
  annotation: string;
  /** One of JavaScript's own. A member that is not listed needs a cast, where on one of ours it is a misspelling. */
  isBuiltIn?: boolean;
}

/**
 * What TypeScript will make of an expression. `dynamic` is certain to be `any`; `opaque` is some type that we do
 * not follow, such as that of a function, and needs a cast before it is used.
 */
export type Type = "number" | "string" | "boolean" | "dynamic" | "opaque" | "null" | "void" | Shape;

const SIMPLE = ["number", "string", "boolean", "dynamic", "opaque", "void"] as const;
const named = new Map<string, Type>(SIMPLE.map((type) => [type, type]));
const inPlace = new WeakMap<ObjectType, Shape>();

export function defineShape(name: string, shape: Shape): Shape {
  named.set(name, shape);
  return shape;
}

export function resolveType(reference: TypeReference, families: readonly Family[]): Type {
  if (typeof reference !== "string") {
    if ("isBuiltIn" in reference) return reference as Shape;
    if (!inPlace.has(reference)) inPlace.set(reference, { annotation: "", ...reference });
    return inPlace.get(reference)!;
  }
  const known = named.get(reference);
  if (known) return known;
  const declared = families.find(({ types }) => reference in types)?.types[reference];
  if (!declared) throw new Error(`no family declares the type ${reference}`);
  return defineShape(reference, { annotation: `{${reference}}`, ...declared });
}

export function isMethod(member: TypeReference | Method | undefined): member is Method {
  return typeof member === "object" && "returns" in member;
}

export function isPrimitive(type: Type | undefined): type is "number" | "string" | "boolean" {
  return type === "number" || type === "string" || type === "boolean";
}

/** The type of a variable that gets both. Undefined stands for no assignment so far. */
export function join(a: Type | undefined, b: Type | undefined): Type | undefined {
  if (b === "opaque" || b === "void" || (typeof b === "object" && b.annotation === "")) return "dynamic";
  if (a === undefined || b === undefined || a === b) return a ?? b;
  // `var s = null` ahead of `s = new atp.SQL(...)` is how old pages declare an object.
  if (a === "null" || b === "null") return [a, b].find((type) => typeof type === "object") ?? "dynamic";
  return typeof a === "object" && typeof b === "object" && a.annotation === b.annotation ? a : "dynamic";
}
