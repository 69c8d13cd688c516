import type * as t from "@babel/types";
import type { Binding, Frame, Scopes } from "../../../page/analyze/scope/model.ts";
import { type CallNode, isMember, keyOf } from "../../../page/parse/ast.ts";

/** A method of such a name is as likely to be a built-in's, or one of ours. */
const COMMON = /^(execute|next|close|open|print|println|write|load|send|get|set|add|call|apply|test|exec)$/;

/** Which of the page's functions each call means, going by names alone. */
export class Calls {
  readonly #callees = new Map<t.Node, Frame>();
  readonly #callers = new Map<Frame, CallNode[]>();

  constructor(scopes: Scopes) {
    const named = new Map<Binding | string, Frame | undefined>();
    for (const [node, frame] of scopes.frames) {
      const name = nameOf(node, scopes);
      if (name !== undefined) named.set(name, named.has(name) ? undefined : frame);
    }
    for (const call of scopes.calls.keys()) {
      const name = isMember(call.callee) ? keyOf(call.callee) : scopes.references.get(call.callee)?.binding;
      const frame = name === undefined ? undefined : named.get(name);
      if (!frame) continue;
      this.#callees.set(call, frame);
      if (!this.#callers.has(frame)) this.#callers.set(frame, []);
      this.#callers.get(frame)!.push(call);
    }
  }

  calleeOf(call: t.Node): Frame | undefined {
    return this.#callees.get(call);
  }

  callersOf(frame: Frame): readonly CallNode[] {
    return this.#callers.get(frame) ?? [];
  }
}

/** The variable that holds a function, or the name of the method that it is. */
function nameOf(node: t.Node, scopes: Scopes): Binding | string | undefined {
  if (node.type === "Program") return undefined;
  const parent = scopes.parents.get(node)!;
  let target: t.Node = node.type.endsWith("Method") ? node : parent;
  if (node.type === "FunctionDeclaration") target = node.id!;
  else if (target.type === "VariableDeclarator") target = target.id;
  else if (target.type === "AssignmentExpression") target = target.left;
  if (target.type === "Identifier") return scopes.references.get(target)?.binding ?? scopes.declared.get(target);
  const key = keyOf(target);
  return key === undefined || COMMON.test(key) || key in String.prototype || key in Array.prototype ? undefined : key;
}
