// What JavaScript's own functions do with the values that they are given, by name.
import type * as t from "@babel/types";
import { BUILT_IN_NAMES } from "../../../../runtime/language/built-ins.ts";
import { constantString, isCall, keyOf } from "../../parse/ast.ts";

const names = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** They call an argument. */
export const CALLS_BACK = names(`sort toSorted replace replaceAll forEach map filter some every reduce reduceRight
  find findIndex findLast findLastIndex flatMap from stringify parse then catch finally watch Promise groupBy`);

/** They keep an argument in their receiver, or hand back what the receiver or an argument holds. */
export const MOVES_VALUES = names(`push pop shift unshift splice slice concat reverse fill flat at with toReversed
  toSpliced copyWithin valueOf get set add keys values entries next of resolve deref raw
  Array Object Map Set WeakMap WeakSet WeakRef`);

/** They change their first argument, or their receiver, in ways that an assignment could not. */
export const RESHAPES = names(`defineProperty defineProperties assign setPrototypeOf freeze seal preventExtensions
  deleteProperty __defineGetter__ __defineSetter__`);

/** They reach anything that their arguments lead to. */
export const REFLECTS = new Set([
  ...RESHAPES,
  ...names(`create getPrototypeOf getOwnPropertyDescriptor getOwnPropertyDescriptors
  fromEntries construct __lookupGetter__ __lookupSetter__ Proxy`),
]);

/** After one of these, a write to any object may fail silently. */
export const LOCKS = names(
  "defineProperty defineProperties create freeze seal preventExtensions __defineGetter__ Proxy",
);

/** They set `RegExp.$1` and its kin. */
export const MATCHES = names("test exec match matchAll replace replaceAll search split");

export const MATCH_STATICS = /^(\$[1-9_&+`']|lastMatch|lastParen|leftContext|rightContext|input)$/;

/** What any object, array or function has without being given it. */
export const INHERITED = new Set([
  ...[Object, Array, Function].flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype)),
  ...names("watch unwatch toSource arity"),
]);

/** The engine calls these itself, and cannot wait for them. */
export const CALLED_IMPLICITLY = ["toString", "valueOf", "toJSON", "toLocaleString"];

export const BUILT_IN_OBJECTS = new Set(
  BUILT_IN_NAMES.filter((name) => /^[A-Z]/.test(name) && !/^(NaN|Infinity)$/.test(name)),
);

/** The name of every property that a built-in, or a prototype of one, has. */
export const NATIVE_KEYS = new Set(
  [...BUILT_IN_OBJECTS]
    .map((name) => Reflect.get(globalThis, name))
    .flatMap((object) => [object, object?.prototype, object?.prototype && Object.getPrototypeOf(object.prototype)])
    .flatMap((object) => (object ? Object.getOwnPropertyNames(object) : [])),
);

/** They tell which properties their first argument, or their receiver, has of its own. */
export const INSPECTS = names(`keys values entries getOwnPropertyNames getOwnPropertyDescriptor hasOwn ownKeys
  hasOwnProperty propertyIsEnumerable`);

/** The one property that a call such as `Object.defineProperty(o, "a", d)` changes; else `*`. */
export function keyGivenTo(node: t.Node, name: string): string {
  const position = name.startsWith("__") ? 0 : name === "defineProperty" || name === "deleteProperty" ? 1 : -1;
  const key = isCall(node) && keyOf(node.callee) === name ? node.arguments[position] : undefined;
  return (key && constantString(key)) ?? "*";
}
