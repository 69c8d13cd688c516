import type * as t from "@babel/types";
import { isMember, keyOf } from "../../parse/ast.ts";
import type { Types } from "./index.ts";

/** A name for the type of a value, from where it goes: the objects in `accounts.push({...})` are each an `account`. */
export function nameAt(node: t.Node, types: Types): string {
  const parent = types.inputs.scopes.parents.get(node);
  const nameOf = (target: t.Node): string => (target.type === "Identifier" ? target.name : (keyOf(target) ?? ""));
  const singular = (name: string): string => name.replace(/ies$/i, "y").replace(/(?<!s)s$/i, "");
  switch (parent?.type) {
    case "VariableDeclarator":
      return nameOf(parent.id);
    case "AssignmentExpression":
      return nameOf(parent.left) || (isMember(parent.left) ? singular(nameOf(parent.left.object)) : "");
    case "ObjectProperty":
      return nameOf(parent);
    case "ArrayExpression":
      return singular(nameAt(parent, types));
    case "ConditionalExpression":
    case "LogicalExpression":
      return nameAt(parent, types);
    case "ReturnStatement": {
      const owner = types.inputs.scopes.frameOf(parent).node;
      const name = ("id" in owner && owner.id?.name) || nameAt(owner, types);
      return name.replace(/^(read|get|make|create|load|find|new|parse)(?=[A-Z_])|Of$/g, "");
    }
    case "CallExpression":
    case "NewExpression": {
      const { callee } = parent;
      if (isMember(callee) && /^(push|unshift)$/.test(nameOf(callee))) return singular(nameOf(callee.object));
      const called = types.inputs.scopes.references.get(callee)?.binding.hoisted;
      const parameter = called?.params[parent.arguments.indexOf(node as t.Expression)];
      return parameter ? nameOf(parameter) : "";
    }
    default:
      return "";
  }
}
