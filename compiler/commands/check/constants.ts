import type * as t from "@babel/types";
import type { Facts } from "../../page/analyze/index.ts";
import type { Binding } from "../../page/analyze/scope/model.ts";
import { constantString, isCall, isMember, keyOf } from "../../page/parse/ast.ts";

/** A page may name `atp` thousands of times, and each time it is asked what that is. */
const assigned = new WeakMap<Binding, t.Node[]>();

/** The constant strings that an expression is, or that the variable which it names is ever given. */
export function stringsOf(node: t.Node | undefined, facts: Facts): string[] {
  return node ? valuesOf(node, facts).flatMap((value) => constantString(value) ?? []) : [];
}

/** The expression itself or, for a variable, those that are assigned to it. */
export function valuesOf(node: t.Node, facts: Facts): readonly t.Node[] {
  const binding = facts.scopes.references.get(node)?.binding;
  if (!binding) return [node];
  if (!assigned.has(binding)) assigned.set(binding, assignedTo(binding, facts));
  return assigned.get(binding)!;
}

function assignedTo(binding: Binding, { scopes }: Facts): t.Node[] {
  return binding.references.flatMap(({ node: use, access }) => {
    const parent = scopes.parents.get(use)!;
    if (access !== "write") return [];
    if (parent.type === "VariableDeclarator") return parent.init ?? [];
    return parent.type === "AssignmentExpression" ? parent.right : [];
  });
}

/** The regular expression that an expression always is, if that is known. */
export function regExpOf(node: t.Node | undefined, { flow }: Facts): RegExp | undefined {
  const values = node ? [...flow.of(node).values].filter(({ kind }) => kind !== "nullish") : [];
  const made = values.length === 1 && values[0].kind === "regexp" ? values[0].node : undefined;
  if (made?.type === "RegExpLiteral") return new RegExp(made.pattern, made.flags);
  const args = made && isCall(made) ? made.arguments.map(constantString) : [undefined];
  try {
    return args.includes(undefined) ? undefined : new RegExp(args[0]!, args[1]);
  } catch {
    return undefined;
  }
}

/** The constant name or index of a member or a property. */
export function nameOf(node: t.Node): string | undefined {
  const key = isMember(node) ? node.property : "key" in node ? node.key : undefined;
  return key?.type === "NumericLiteral" ? String(key.value) : keyOf(node);
}
