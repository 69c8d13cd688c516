import type * as t from "@babel/types";
import { providerOf } from "../../../page/analyze/storage.ts";
import { type CallNode, constantString, isMember, keyOf } from "../../../page/parse/ast.ts";
import { regExpOf, valuesOf } from "../constants.ts";
import { evaluate, storeIn } from "./expressions.ts";
import { isNumericField } from "./fields.ts";
import { callFunctions } from "./functions.ts";
import { alwaysFinds, neverMatches } from "./patterns.ts";
import { isAtp, isTextlessResult } from "./sources.ts";
import { merge, type Taint, taintFrom, without } from "./taint.ts";
import { LAST_MATCH, type Trace } from "./trace.ts";

/** Built-ins, and methods of ours, that give none of the text that they are given. */
const GIVES_NO_TEXT = new Set(
  `parseInt parseFloat Number Boolean BigInt isNaN isFinite Date indexOf lastIndexOf charCodeAt codePointAt search
  localeCompare includes startsWith endsWith hasOwnProperty has some every findIndex toFixed toPrecision isArray
  isInteger hasChildNodes hasAttribute execute next send tpcall getOccurrences getFields`.split(/\s+/),
);
/** Methods that keep their arguments in their object. */
const KEEPS =
  /^(push|unshift|splice|fill|set|add|setData|setBinary|load|loadXML|setAttribute|(append|replace)Child|insertBefore)$/;
/** Methods whose arguments only choose a part of their object. */
const SELECTS =
  /^(charAt|at|substr|substring|slice|split|repeat|get|getData|getBinary|item|getAttribute|getElementsByTagName|getNamedItem|getResponseHeader|read)$/;

export function evaluateCall(call: CallNode, trace: Trace): Taint {
  const { scopes, flow, site } = trace.facts;
  const { callee } = call;
  const facts = flow.calls.get(call);
  evaluate(callee, trace);
  const args = call.arguments.map((argument) => trace.excuses.apply(call, evaluate(argument, trace)));
  const receiver = isMember(callee) ? callee.object : undefined;
  const name = isMember(callee) ? keyOf(callee) : callee.type === "Identifier" ? callee.name : undefined;
  if (!facts || !trace.state) return undefined;

  if (scopes.codeCalls.has(call) || scopes.executeCalls.has(call)) {
    const result = callFunctions(call, facts.callees, { args: [] }, trace);
    // eval("atp.request.qty" + i) is read by its shape; of a wholly computed string nothing is known.
    return scopes.codeCalls.has(call) ? result : undefined;
  }
  if (facts.callees.size > 0) {
    const self = receiver && trace.latest.get(receiver);
    const spread = name === "apply" && call.arguments[1] ? trace.textOf(call.arguments[1]) : undefined;
    const passed =
      name === "call" && facts.callsNative
        ? { self: args[0], args: args.slice(1) }
        : name === "apply" && facts.callsNative
          ? { self: args[0], args: [], rest: spread }
          : { self, args, rest: call.arguments.at(-1)?.type === "SpreadElement" ? args.at(-1) : undefined };
    const result = callFunctions(call, facts.callees, passed, trace);
    return call.type === "NewExpression" || isTextlessResult(call, result, trace) ? undefined : result;
  }
  const member = memberOfAtp(callee, trace);
  if (member) return callAtp(member, call, trace);
  if (name === "setHeader") {
    const [header, value] = call.arguments.map(constantString);
    trace.setHeader(header, value);
  }
  if (providerOf(rootName(callee, trace) ?? "", site) === "globals") return undefined;
  return callBuiltIn(name ?? "", call, receiver, trace);
}

/** The member of `atp` that a callee is, also through a variable, `with (atp)` or `.call`. */
function memberOfAtp(callee: t.Node, trace: Trace, isFollowing = true): string | undefined {
  const { scopes, site } = trace.facts;
  if (isMember(callee)) {
    if (/^(call|apply)$/.test(keyOf(callee) ?? "")) return memberOfAtp(callee.object, trace, isFollowing);
    return isAtp(callee.object, trace) ? keyOf(callee) : undefined;
  }
  const reference = scopes.references.get(callee);
  if (!reference) return undefined;
  const { binding, withs } = reference;
  if (binding.isWritten) {
    return isFollowing
      ? valuesOf(callee, trace.facts)
          .map((value) => memberOfAtp(value, trace, false))
          .find(Boolean)
      : undefined;
  }
  if (binding.kind !== "free") return undefined;
  const provider = providerOf(binding.name, site);
  const isWithAtp = withs.some(({ node }) => node.type === "WithStatement" && isAtp(node.object, trace));
  // A socket's `write` is not the page's.
  if (provider === "print") return binding.name === "write" && withs.length > 0 && !isWithAtp ? undefined : "print";
  return isWithAtp && !provider ? binding.name : undefined;
}

function rootName(node: t.Node, trace: Trace): string | undefined {
  return isMember(node) ? rootName(node.object, trace) : trace.facts.scopes.freeName(node);
}

function callAtp(member: string, call: CallNode, trace: Trace): Taint {
  const args = call.arguments;
  const first = args[0] && trace.textOf(args[0]);
  if (member === "escape") return without(first, () => true);
  if (member === "escapeHTML") return without(first, (character) => character === "<");
  if (/^(print|println|raw)$/.test(member)) for (const argument of args) trace.print(argument, `atp.${member}`, call);
  else if (member === "SQL" && args[0]) trace.prepare(args[0], call);
  else if (member === "quit") trace.state = undefined;
  return undefined;
}

function callBuiltIn(name: string, call: CallNode, receiver: t.Node | undefined, trace: Trace): Taint {
  const { flow, scopes } = trace.facts;
  const args = call.arguments;
  const given = merge(...args.map((argument) => trace.textOf(argument)));
  const own = receiver && merge(trace.textOf(receiver), trace.latest.get(call.callee));
  const callbacks = flow.calls.get(call)!.callbacks;
  const isReplace = name === "replace" || name === "replaceAll";
  const returned = callFunctions(
    call,
    callbacks,
    { args: isReplace ? [own, own] : [own], rest: /^(sort|reduce)/.test(name) ? own : undefined },
    trace,
  );
  const owner = receiver && scopes.freeName(receiver);

  if (receiver && KEEPS.test(name)) storeIn(receiver, undefined, given, trace);
  if (name === "match" || name === "exec" || name === "test") {
    const pattern = regExpOf(name === "match" ? args[0] : receiver, trace.facts);
    const matched = without(
      name === "match" ? own : given,
      (character) => !!pattern && neverMatches(pattern, character),
    );
    trace.store(LAST_MATCH, matched);
    return name === "test" ? undefined : matched;
  }
  if (GIVES_NO_TEXT.has(name) || owner === "Math" || owner === "Date" || /^(push|unshift)$/.test(name))
    return undefined;
  if (name === "getData" && args[0] && isNumericField(args[0], trace.facts)) return undefined;
  if (call.type === "NewExpression" && receiver) return undefined;
  if (name === "Array") return void trace.heap.write(flow.of(call), undefined, given);
  if (name === "escape") return without(given, () => true);
  if (name.startsWith("encodeURI")) return without(given, (character) => character === "<");
  if (/^(unescape|decodeURI)/.test(name)) return given && taintFrom(given.any);
  if (name === "stringify" && args[0]) return merge(given, trace.heap.shown(flow.of(args[0]), true));
  if (owner === "Object" && args[0])
    return name === "keys" ? trace.latest.get(args[0]) : merge(given, trace.heap.read(flow.of(args[0])));
  if (name === "map") return callbacks.size > 0 ? returned : mapsSafely(args[0], trace) ? undefined : own;
  if (isReplace) {
    const inserted = args[1] && trace.textOf(args[1]);
    return merge(
      without(merge(own, returned), (character) => replacesAll(name, args, character, trace)),
      inserted,
    );
  }
  if (name === "join" && receiver?.type === "CallExpression" && keyOf(receiver.callee) === "split") {
    const split = [receiver.arguments[0], args[0]];
    return merge(
      without(own, (character) => replacesAll("replaceAll", split, character, trace)),
      given,
    );
  }
  return SELECTS.test(name) ? own : merge(own, given, returned);
}

/** As in `list.map(Number)`. */
function mapsSafely(callback: t.Node | undefined, trace: Trace): boolean {
  if (!callback) return false;
  return (
    GIVES_NO_TEXT.has(trace.facts.scopes.freeName(callback) ?? "") ||
    (memberOfAtp(callback, trace) ?? "").startsWith("escape")
  );
}

/** Whether a replacement does away with each such character, or doubles each quote. */
function replacesAll(
  name: string,
  [from, to]: readonly (t.Node | undefined)[],
  character: string,
  trace: Trace,
): boolean {
  const pattern = regExpOf(from, trace.facts);
  const finds = pattern
    ? pattern.global && alwaysFinds(pattern, character)
    : name === "replaceAll" && from !== undefined && constantString(from) === character;
  const text = (to && constantString(to)) ?? "";
  return finds && (text === "''" ? character === "'" : !text.includes(character) && !/\$[&\d]/.test(text));
}
