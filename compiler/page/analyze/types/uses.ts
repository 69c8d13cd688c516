// What the uses of a variable say of its type.
import type * as t from "@babel/types";
import { distance } from "fastest-levenshtein";
import { isCall, isMember, keyOf } from "../../parse/ast.ts";
import type { Binding, Scopes } from "../scope/model.ts";
import type { Guesses } from "./guesses.ts";
import type { Types } from "./index.ts";
import { isMade } from "./made.ts";
import { prototypeOf } from "./methods.ts";
import { isPrimitive, type Type } from "./type.ts";

const SIGNS_OF_TEXT = /^(charAt|charCodeAt|substr|substring|to(Lower|Upper)Case|trim|split|replace|(starts|ends)With)$/;

/** For a variable whose values come from out of sight: the one type that has all the members that are used on it. */
export function suggestedByUses({ references }: Binding, types: Types): Type | undefined {
  const { scopes, links } = types.inputs;
  const keys = references.flatMap(({ node }) => {
    const parent = scopes.parents.get(node)!;
    return isMember(parent) && parent.object === node ? [keyOf(parent) ?? ""] : [];
  });
  if (keys.length === 0) return undefined;
  if (keys.some((key) => SIGNS_OF_TEXT.test(key)) && keys.every((key) => key in String.prototype)) return "string";
  for (const family of links.families) {
    for (const [name, { signs, members }] of Object.entries(family.types))
      if (keys.some((key) => signs?.test(key)) && keys.every((key) => Object.hasOwn(members, key)))
        return types.resolve(name);
  }
  return undefined;
}

/** Whether a value is used here as if it could be of another type. */
export function isAtOdds(node: t.Node, type: Type, guesses: Guesses): boolean {
  const { scopes } = guesses.certain.inputs;
  const parent = scopes.parents.get(node)!;
  if (isCall(parent)) return parent.callee === node && !isMade(type, "function");
  if (parent.type === "UnaryExpression" && parent.operator === "typeof")
    return comparedText(parent, scopes) !== "undefined" && !isMereGuard(parent, type, scopes);
  if (parent.type === "BinaryExpression") {
    const other = parent.left === node ? parent.right : parent.left;
    if (parent.operator === "instanceof") return parent.left === node;
    if (/^[-*/%]$/.test(parent.operator)) return type === "string" || type === "boolean";
    const otherType = guesses.certain.of(other);
    return /^[=!<>]=*$/.test(parent.operator) && isPrimitive(otherType) && otherType !== type;
  }
  if (!isMember(parent) || parent.object !== node) return false;
  const key = keyOf(parent);
  if (key === undefined) return isMade(type, "Array") ? guesses.of(parent.property) === "string" : isPrimitive(type);
  if (typeof type === "object" && type.signs) return !Object.hasOwn(type.members, key);
  const prototype = prototypeOf(type);
  if (!prototype || key in prototype) return type === "boolean";
  // A method that the page adds, or a misspelt one, says nothing against the type.
  return !scopes.isCallee(parent) || (key in Array.prototype && !nearMiss(key, Object.getOwnPropertyNames(prototype)));
}

/** Whether this is the `typeof` of `typeof x == "string" ? x.trim() : ""`, whose other branch has no use for `x`. */
export function isMereGuard(node: t.UnaryExpression, type: Type, scopes: Scopes): boolean {
  const test = scopes.parents.get(node) as t.BinaryExpression;
  const choice = scopes.parents.get(test);
  if (comparedText(node, scopes) !== type || test.operator[0] !== "=") return false;
  return choice?.type === "ConditionalExpression" && choice.test === test && choice.alternate.type.endsWith("Literal");
}

function comparedText(node: t.Node, { parents }: Scopes): string | undefined {
  const test = parents.get(node)!;
  const other = test.type === "BinaryExpression" ? (test.left === node ? test.right : test.left) : undefined;
  return other?.type === "StringLiteral" ? other.value : undefined;
}

/** The name that `written` is all but certainly a slip for. `row2` is no slip for `row1`, nor `min` for `max`. */
export function nearMiss(written: string, names: readonly string[]): string | undefined {
  const lower = written.toLowerCase();
  const sorted = (name: string): string => [...name].sort().join("");
  const isNear = (name: string): boolean => {
    if (name === lower) return true;
    if (Math.max(name.length, lower.length) < 4 || name.replace(/\d/g, "") === lower.replace(/\d/g, "")) return false;
    const apart = distance(name, lower);
    return apart === 1
      ? name.length !== lower.length || name.length > 5
      : apart === 2 && sorted(name) === sorted(lower);
  };
  return names.find((name) => name !== written && isNear(name.toLowerCase()));
}
