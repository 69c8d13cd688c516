import type * as t from "@babel/types";
import {
  boundNames,
  childrenOf,
  isCall,
  isFunction,
  isMember,
  keyOf,
  type MemberNode,
} from "../../../page/parse/ast.ts";
import { nameOf, valuesOf } from "../constants.ts";
import { evaluateCall } from "./calls.ts";
import { branchOn } from "./guards.ts";
import { isSafeMember, isWholeRequest, sourceOf } from "./sources.ts";
import { joinStates } from "./state.ts";
import { merge, type Taint } from "./taint.ts";
import { LAST_MATCH, type Trace } from "./trace.ts";

export function evaluate(node: t.Node, trace: Trace): Taint {
  const taint = trace.state && compute(node, trace);
  return settle(node, taint, trace);
}

/** Records what an expression came to. */
export function settle(node: t.Node, given: Taint, trace: Trace): Taint {
  const taint = trace.excuses.apply(node, given);
  trace.latest.set(node, taint);
  if (taint?.html) trace.everUnescaped.add(node);
  if (trace.rawValues.has(node)) trace.print(node, "a backquote");
  return taint;
}

function compute(node: t.Node, trace: Trace): Taint {
  const { flow, scopes } = trace.facts;
  if (isFunction(node)) return undefined;
  if (node.type === "Identifier") return readName(node, trace);
  if (isMember(node)) return readMember(node, trace);
  if (isCall(node)) return evaluateCall(node, trace);
  switch (node.type) {
    case "ThisExpression":
      return trace.state!.get(trace.idOf(scopes.hostOf(scopes.frameOf(node)).node));
    case "AssignmentExpression": {
      const before = node.operator === "=" ? undefined : evaluate(node.left, trace);
      const value = evaluate(node.right, trace);
      const keepsText = /^(|\|\||&&|\?\?)=$/.test(node.operator);
      const taint =
        node.operator === "+=" ? merge(before, trace.textOf(node.right)) : keepsText ? merge(before, value) : undefined;
      if (node.operator === "=" && isMember(node.left)) evaluate(node.left.object, trace);
      assign(node.left, taint, trace);
      return taint;
    }
    case "UpdateExpression":
      return void assign(node.argument, undefined, trace);
    case "BinaryExpression":
      return evaluateChain(node, trace);
    case "TemplateLiteral":
      return merge(...node.expressions.map((part) => (evaluate(part, trace), trace.textOf(part))));
    case "LogicalExpression":
      trace.state = joinStates(...branchOn(node, trace));
      return trace.latest.get(node);
    case "ConditionalExpression": {
      const states = branchOn(node.test, trace);
      const taints = [node.consequent, node.alternate].map((branch, i) => {
        trace.state = states[i];
        const taint = evaluate(branch, trace);
        states[i] = trace.state;
        return taint;
      });
      trace.state = joinStates(...states);
      return merge(...taints);
    }
    case "SequenceExpression":
      return node.expressions.map((part) => evaluate(part, trace)).at(-1);
    case "SpreadElement":
    case "AwaitExpression":
      evaluate(node.argument, trace);
      return trace.textOf(node.argument);
    case "ArrayExpression": {
      const isSpread = node.elements.some((element) => element?.type === "SpreadElement");
      node.elements.forEach((element, i) => {
        if (element) trace.heap.write(flow.of(node), isSpread ? undefined : String(i), evaluate(element, trace));
      });
      return undefined;
    }
    case "ObjectExpression":
      for (const property of node.properties) {
        if (property.type === "ObjectProperty")
          trace.heap.write(flow.of(node), nameOf(property), evaluate(property.value, trace));
        else trace.heap.write(flow.of(node), undefined, evaluate(property, trace));
      }
      return undefined;
    default:
      for (const child of childrenOf(node)) evaluate(child, trace);
      return undefined;
  }
}

/** A loop, since a page may join thousands of strings in one expression. */
function evaluateChain(last: t.BinaryExpression, trace: Trace): Taint {
  const chain = [last];
  for (let left = last.left; left.type === "BinaryExpression"; left = left.left) chain.push(left);
  let taint = evaluate(chain.at(-1)!.left, trace);
  for (const link of chain.reverse()) {
    evaluate(link.right, trace);
    taint = settle(
      link,
      link.operator === "+" ? merge(trace.textOf(link.left), trace.textOf(link.right)) : undefined,
      trace,
    );
  }
  return taint;
}

function readName(node: t.Identifier, trace: Trace): Taint {
  const { scopes, flow, storage } = trace.facts;
  const reference = scopes.references.get(node);
  if (!reference) return undefined;
  const { binding, withs } = reference;
  const own = merge(
    trace.state!.get(trace.idOf(binding)),
    storage.get(binding) === "property" ? trace.heap.read(flow.heap.only(flow.heap.global), node.name) : undefined,
  );
  const inObjects = withs.map((scope): Taint => {
    const held = trace.heap.read(flow.of(scope), node.name);
    // A name that the page defines is taken not to be a field of the request as well.
    if (scope.node.type !== "WithStatement" || storage.get(binding) !== "missing") return held;
    const { object } = scope.node;
    return merge(
      held,
      sourceOf(node, object, node.name, trace),
      isSafeMember(node.name) ? undefined : trace.latest.get(object),
    );
  });
  return merge(own, ...inObjects);
}

function readMember(node: MemberNode, trace: Trace): Taint {
  const { scopes, flow } = trace.facts;
  const key = nameOf(node);
  const object = evaluate(node.object, trace);
  if (node.computed) evaluate(node.property, trace);
  const place = trace.placeOf(node);
  if (place !== undefined && trace.state?.has(place)) return trace.state.get(place);
  if (scopes.freeName(node.object) === "RegExp") return trace.state?.get(LAST_MATCH);
  const held = merge(trace.heap.read(flow.of(node.object), key), sourceOf(node, node.object, key, trace));
  if (!object || isSafeMember(key)) return held;
  if (key === "xml" && !valuesOf(node.object, trace.facts).some((value) => keyOf(value) === "request")) {
    return merge(held, { ...object, html: object.html && { ...object.html, isXml: true } });
  }
  // `atp.request.name` tells more than `atp.request`.
  if (object.any.node !== node.object && !isWholeRequest(object.any)) return merge(held, object);
  const source = { ...object.any, node };
  return merge(held, { any: source, html: object.html && source, sql: object.sql && source });
}

export function assign(target: t.Node, given: Taint, trace: Trace): void {
  const taint = trace.excuses.apply(target, given);
  const { scopes, flow } = trace.facts;
  if (target.type === "AssignmentPattern")
    return assign(target.left, merge(taint, evaluate(target.right, trace)), trace);
  if (isMember(target)) {
    storeIn(target.object, nameOf(target), taint, trace);
    const place = trace.placeOf(target);
    if (place !== undefined) trace.store(place, taint);
  } else if (target.type === "Identifier") {
    for (const scope of scopes.references.get(target)?.withs ?? [])
      trace.heap.write(flow.of(scope), target.name, taint);
    const place = trace.placeOf(target);
    if (place !== undefined) trace.store(place, taint);
  } else {
    const parent = scopes.parents.get(target)!;
    const value = parent.type === "VariableDeclarator" ? parent.init : "right" in parent ? parent.right : undefined;
    const parts = target.type === "ObjectPattern" ? target.properties : [target];
    for (const part of parts) {
      const key = part.type === "ObjectProperty" ? nameOf(part) : undefined;
      const held = merge(
        isSafeMember(key) ? undefined : taint,
        value ? trace.heap.read(flow.of(value), key) : undefined,
      );
      for (const id of boundNames(part)) assign(id, held, trace);
    }
  }
}

/** An object that is not the page's own, such as a document or what `split` gave, carries its taint whole. */
export function storeIn(object: t.Node, key: string | undefined, taint: Taint, trace: Trace): void {
  const values = trace.facts.flow.of(object);
  const place = trace.placeOf(object);
  trace.heap.write(values, key, taint);
  if (place === undefined || !taint) return;
  if (key === undefined) trace.forget(place);
  if (key === undefined && !values.has("object")) trace.learn(place, merge(trace.latest.get(object), taint));
}
