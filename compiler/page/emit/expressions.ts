import type * as t from "@babel/types";
import { isFunction, isMember } from "../parse/ast.ts";
import { emitCalleeOfArguments } from "./arguments.ts";
import { emitCall } from "./calls.ts";
import { loosen } from "./casts.ts";
import { braces, type Code } from "./code.ts";
import type { Emitter } from "./emitter.ts";
import { emitFunction, selfName, takesThisParameter } from "./functions.ts";
import { emitLiteral, emitProperty, emitTemplate } from "./literals.ts";
import { emitMember } from "./members.ts";
import { emitAssignment, emitBinary, emitConditional, emitLogical, emitUnary } from "./operators.ts";
import { checkBeforeUpdate, emitName } from "./references.ts";
import { emitStatements } from "./statement-list.ts";
import { awaited } from "./waiting.ts";
import { emitLeaf } from "./writes.ts";

/** Anything but a statement. What needs no change is copied as the author wrote it. */
export function emitExpression(e: Emitter, node: t.Node): Code {
  const leaf = e.leaves.get(node);
  if (leaf) return emitLeaf(e, leaf);
  switch (node.type) {
    case "Identifier":
      return emitName(e, node);
    case "MemberExpression":
    case "OptionalMemberExpression":
      return e.scopes.references.has(node)
        ? emitName(e, node)
        : (emitCalleeOfArguments(e, node) ?? emitMember(e, node));
    case "CallExpression":
    case "NewExpression":
    case "OptionalCallExpression":
      return emitCall(e, node);
    case "NumericLiteral":
    case "StringLiteral":
    case "RegExpLiteral":
      return emitLiteral(e, node);
    case "TemplateLiteral":
      return emitTemplate(e, node);
    case "TaggedTemplateExpression":
      return awaited(
        e,
        node,
        e.splice(node, (part) => (part === node.tag && !isMember(part) ? loosen(e, part) : e.emit(part))),
      );
    case "ThisExpression":
      return [e.mark(node), emitThis(e, node)];
    case "ObjectProperty":
      return emitProperty(e, node);
    case "SpreadElement":
      return e.splice(node, (part) => loosen(e, part));
    case "BinaryExpression":
      return emitBinary(e, node);
    case "LogicalExpression":
      return emitLogical(e, node);
    case "ConditionalExpression":
      return emitConditional(e, node);
    case "UnaryExpression":
      return emitUnary(e, node);
    case "AssignmentExpression":
      return emitAssignment(e, node);
    case "UpdateExpression":
      return checkBeforeUpdate(e, node.argument, e.splice(node));
    case "ClassProperty":
    case "ClassPrivateProperty":
      return [
        node.static ? "static " : "",
        "computed" in node && node.computed ? ["[", e.emit(node.key), "]"] : emitLiteral(e, node.key),
        `: ${e.dynamic}`,
        node.value ? [" = ", e.argument(node.value)] : "",
        ";",
      ];
    case "StaticBlock":
      return ["static ", braces(emitStatements(e, node.body, node.start!, node.end!))];
    default:
      return isFunction(node) ? emitFunction(e, node) : e.splice(node);
  }
}

function emitThis(e: Emitter, node: t.Node): string {
  const host = e.scopes.hostOf(e.frame);
  for (let at = node; at !== host.node; at = e.parentOf(at))
    if (at.type === "ClassBody") return `(this as ${e.dynamic})`;
  if (host.node.type === "Program") return e.local("global");
  if (e.facts.flow.coercesThis(host)) return selfName(e);
  return takesThisParameter(host.node) ? "this" : `(this as ${e.dynamic})`;
}
