import type * as t from "@babel/types";
import { type CallNode, childrenOf, constantString, isAtpCall, isCall, isMember, keyOf } from "../../parse/ast.ts";
import type { Names } from "./names.ts";
import { appended, calledName, type Store } from "./program-index.ts";

/** Text that the page itself supplies. */
export interface Literal {
  node: t.Node;
  text: string;
}

/** What an expression's text is made of. */
export interface Origins {
  literals: Literal[];
  /** Where the trail ends, at a value that may be anything. Numbers are left out. */
  unknowns: t.Node[];
  /** Those of them that may hold the page's markup, by way of an object or a function that has no name. */
  hidden: t.Node[];
}

/** How a node's value is used. */
interface Use {
  /** The call whose function the node is in. */
  call?: CallNode;
  outer?: Use;
  /** A member of it is read; `*` is any. */
  key?: string;
  /** Its tags are stripped on the way. */
  isStripped?: boolean;
}

const KEEPS_TEXT =
  /^(to(Locale)?(Upper|Lower)Case|trim\w*|substr(ing)?|slice|toString|valueOf|repeat|pad(Start|End)|sort|reverse)$/;
const MAKES_TAG = /^(anchor|big|blink|bold|fixed|fontcolor|fontsize|italics|link|small|strike|sub|sup)$/;
const GIVES_NUMBER =
  /^(parseInt|parseFloat|Number|isNaN|toFixed|(lastI|i)ndexOf|round|floor|ceil|abs|get(FullYear|Year|Month|Date|Day|Hours|Minutes|Seconds|Time))$/;
const MOST_CALLS = 3;

/** Follows a value back through variables, named functions and the methods of strings and arrays. */
export function originsOf(root: t.Node, names: Names, call?: CallNode): Origins {
  const origins: Origins = { literals: [], unknowns: [], hidden: [] };
  const seen = new Map<t.Node, Use[]>();
  const work: [t.Node, Use][] = [];

  function add(node: t.Node | null | undefined, use: Use): void {
    if (!node) return;
    const uses = seen.get(node) ?? [];
    if (uses.some((each) => each.call === use.call && each.key === use.key && each.isStripped === use.isStripped))
      return;
    seen.set(node, [...uses, use]);
    work.push([node, use]);
  }

  function addLiteral(node: t.Node, text: string, { isStripped }: Use): void {
    if (text) origins.literals.push({ node, text: isStripped ? text.replace(/<[^>]*>?|^[^<]*>/g, "") : text });
  }

  function end(node: t.Node, { isStripped }: Use, mayHide = true): void {
    origins.unknowns.push(node);
    if (mayHide && !isStripped) origins.hidden.push(node);
  }

  function followStore(store: Store, id: t.Identifier, use: Use): void {
    const { node, value, key } = store;
    if (key && !sameKey(key, use.key ?? "*")) return;
    if (!value) end(node.type === "CatchClause" ? node : id, use, node.type === "ForOfStatement");
    else
      for (const each of store.isAppend ? appended(store) : [value]) add(each, key ? { ...use, key: undefined } : use);
  }

  function followVariable(id: t.Identifier, use: Use): void {
    const variable = names.variableOf(id);
    const { stores, seesParameter } = names.storesSeenBy(id);
    const inner = variable.owner ? use : { key: use.key, isStripped: use.isStripped };
    for (const store of stores) followStore(store, id, store.within === names.functionAround(id) ? use : inner);
    if (seesParameter) {
      const given = names.argumentsFor(variable, use.call);
      for (const each of given) add(each, { ...use, call: use.outer?.call, outer: use.outer?.outer });
      if (!use.call && (names.callersOf(variable.owner!).length === 0 || names.isHandedRound(variable.owner!)))
        end(id, use);
    } else if (stores.length === 0 && !/^(undefined|NaN)$/.test(id.name)) end(id, use);
  }

  function followCall(node: CallNode, use: Use): void {
    const name = calledName(node) ?? "";
    const receiver = isMember(node.callee) ? node.callee.object : undefined;
    const functions = names.functionsOf(node.callee);
    const args = node.arguments;
    const plain = { ...use, key: undefined };
    if (functions.length > 0 && node.type !== "NewExpression") {
      const isDeep = depthOf(use) >= MOST_CALLS;
      for (const fn of functions) {
        const inner = {
          ...use,
          call: node,
          outer: isDeep ? undefined : use,
          isStripped: use.isStripped || names.readsTags(fn),
        };
        for (const result of names.returnsOf(fn)) add(result, inner);
      }
      // A method is known by its name alone, and the object may be one of ours.
      if (receiver) end(node, use, false);
    } else if (isAtpCall(node, "escapeHTML")) {
      addLiteral(node, "&amp;", use);
      end(node, use, false);
    } else if (name === "String" || name === "Array" || name === "concat" || isAtpCall(node, "raw")) {
      for (const each of args) add(each, plain);
      if (name === "concat") add(receiver, use);
    } else if (!receiver) {
      if (!GIVES_NUMBER.test(name)) end(node, use, !/^(escape|encodeURI)/.test(name));
    } else if (name === "join") {
      add(receiver, { ...use, key: "*" });
      if (args[0]) add(args[0], plain);
      else addLiteral(node, ",", use);
    } else if (name === "replace" || name === "replaceAll") {
      add(receiver, { ...plain, isStripped: use.isStripped || removes(node, "<b>", "<") });
      const callbacks = args[1] ? names.functionsOf(args[1]) : [];
      for (const each of callbacks.length > 0 ? callbacks.flatMap((fn) => names.returnsOf(fn)) : [args[1]])
        add(each, plain);
    } else if (name === "split")
      add(receiver, { ...plain, isStripped: use.isStripped || (args[0] && constantString(args[0]) === "<") });
    else if (KEEPS_TEXT.test(name)) add(receiver, use);
    else if (MAKES_TAG.test(name)) {
      addLiteral(node, "<b></b>", use);
      for (const each of [receiver, ...args]) add(each, plain);
    } else if (!GIVES_NUMBER.test(name)) end(node, use, name !== "charAt" && name !== "escape");
  }

  function follow(node: t.Node, use: Use): void {
    switch (node.type) {
      case "StringLiteral":
        return addLiteral(node, node.value, use);
      case "TemplateLiteral":
        for (const quasi of node.quasis) addLiteral(node, quasi.value.cooked ?? "", use);
        return node.expressions.forEach((each) => add(each, use));
      case "Identifier":
        return followVariable(node, use);
      case "BinaryExpression":
        if (node.operator === "+") for (const each of [node.left, node.right]) add(each, use);
        return;
      case "ConditionalExpression":
        return [node.consequent, node.alternate].forEach((each) => add(each, use));
      case "LogicalExpression":
        return (node.operator === "&&" ? [node.right] : [node.left, node.right]).forEach((each) => add(each, use));
      case "AssignmentExpression":
      case "SequenceExpression":
        return add(childrenOf(node).at(-1), use);
      case "ArrayExpression":
        if (sameKey("*", use.key ?? "*")) for (const each of node.elements) add(each, { ...use, key: undefined });
        return;
      case "ObjectExpression":
        for (const each of node.properties) {
          if (each.type !== "ObjectProperty") end(node, use);
          else if (use.key && sameKey(keyOf(each) ?? "*", use.key)) add(each.value, { ...use, key: undefined });
        }
        return;
      case "MemberExpression":
        if (keyOf(node) === "length") return;
        if (names.sourceOf(node.object) === "atp.request") return end(node, use, false);
        end(node, use);
        return use.key ? undefined : add(node.object, { ...use, key: keyOf(node) ?? "*" });
      default:
        if (isCall(node)) followCall(node, use);
        else if (!/Literal$|^(Unary|Update)/.test(node.type)) end(node, use);
    }
  }

  add(root, { call });
  for (const [node, use] of work) follow(node, use);
  return origins;
}

function sameKey(a: string, b: string): boolean {
  return a === b || a === "*" || b === "*";
}

function depthOf(use: Use | undefined): number {
  return use?.call ? 1 + depthOf(use.outer) : 0;
}

/** Whether a call of `replace` leaves no `character` in a text that has `sample` twice. */
export function removes({ arguments: [pattern, replacement] }: CallNode, sample: string, character: string): boolean {
  const text = replacement && constantString(replacement);
  if (pattern?.type !== "RegExpLiteral" || text === undefined) return false;
  return !`a${sample}a${sample}a`.replace(new RegExp(pattern.pattern, pattern.flags), text).includes(character);
}
