import type * as t from "@babel/types";
import { Notes } from "../notes.ts";
import { isMember, keyOf } from "../parse/ast.ts";
import type { Binding, Frame, Scopes } from "./scope/model.ts";

/** What it takes to make a module's `arguments` act as the sloppy one, which has `callee` and aliases parameters. */
export type ArgumentsUse =
  /** Nothing: the function could not tell. */
  | "plain"
  /** Only that `arguments.callee` names the function. */
  | "named"
  /** Also that each parameter is kept in `arguments` itself. */
  | "stored"
  /** An object made for the purpose, which is slow. */
  | "made";

const READS_ONLY = /(slice|join|concat|forEach|map|filter|indexOf|some|every|reduce|toString)$/i;
const uses = new Notes<Frame, ArgumentsUse>();

export function hasSloppyArguments(frame: Frame, scopes: Scopes): boolean {
  return argumentsUseOf(frame, scopes) !== "plain";
}

export function argumentsUseOf(frame: Frame, scopes: Scopes): ArgumentsUse {
  const binding = frame.scope.bindings.get("arguments");
  if (binding?.kind !== "arguments" || frame.isStrict) return "plain";
  if (!uses.has(frame)) uses.set(frame, findUse(frame, binding, scopes));
  return uses.get(frame)!;
}

function findUse(frame: Frame, binding: Binding, scopes: Scopes): ArgumentsUse {
  const { params } = frame.node as t.FunctionDeclaration;
  const parameters = [...frame.scope.bindings.values()].filter(({ kind }) => kind === "parameter");
  const found = new Set(
    binding.references.map(({ node, withs }) => (withs.length > 0 ? "other" : classify(node, scopes))),
  );
  const isHandedOn = found.has("handed on") || found.has("reshaped");
  if (binding.isWritten || binding.declarators.length > 0 || found.has("other")) return "made";
  if (isHandedOn && scopes.strings.has("callee")) return "made";
  if (isHandedOn && scopes.syntax.has("indirect callee")) return "made";
  const isAliased =
    parameters.length > 0 &&
    (isHandedOn ||
      found.has("written") ||
      (found.has("read") && parameters.some(({ isWritten, hoisted }) => isWritten || hoisted)));
  if (!isAliased) return found.has("callee") ? ("key" in frame.node ? "made" : "named") : "plain";
  const isSimple =
    params.length === parameters.length &&
    params.every(({ type }) => type === "Identifier") &&
    parameters.every(({ hoisted, isReachedByName }) => !hoisted && !isReachedByName);
  return isSimple && !found.has("reshaped") && !("key" in frame.node) ? "stored" : "made";
}

function classify(
  node: t.Node,
  scopes: Scopes,
): "length" | "callee" | "read" | "written" | "handed on" | "reshaped" | "other" {
  const parent = scopes.parents.get(node)!;
  if (parent.type === "WithStatement") return "other";
  if (isMember(parent) && parent.object === node) {
    const [key, access] = [keyOf(parent), scopes.accessOf(parent)];
    const isRead = access === "read" || access === "typeof";
    if (key === "callee") return isRead ? "callee" : "other";
    if (access === "delete") return "reshaped";
    if (key === "length" && isRead) return "length";
    return !isRead ? "written" : key === undefined ? "read" : "handed on";
  }
  if (parent.type !== "CallExpression") return "handed on";
  const key = keyOf(parent.callee) ?? "";
  if (key === "apply" && parent.arguments[1] === node) return "read";
  if (/^(definePropert|getOwnPropertyDesc|freeze|seal)/.test(key)) return "other";
  if (!/^(call|apply)$/.test(key) || parent.arguments[0] !== node) return "handed on";
  // `[].shift.call(arguments)` deletes an element, and its parameter must keep its value.
  const { object: method } = parent.callee as t.MemberExpression;
  return READS_ONLY.test((method.type === "Identifier" ? method.name : keyOf(method)) ?? "") ? "read" : "reshaped";
}
