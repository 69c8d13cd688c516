import type * as t from "@babel/types";
import type { Facts } from "../../page/analyze/index.ts";
import { DATE } from "../../page/analyze/types/built-in.ts";
import { engineDifference } from "../../diagnostics/catalogue/check.ts";
import type { Edit, Report } from "../../diagnostics/diagnostic.ts";
import { type CallNode, isCall, isFunction, isMember, keyOf, type MemberNode } from "../../page/parse/ast.ts";
import { nameOf, stringsOf } from "./constants.ts";

type Finding = [message: string, hint: string, edits?: Edit[]] | undefined;

const OLD_ARRAY_MEMBERS =
  /^(length|constructor|to(Locale)?String|join|reverse|sort|push|pop|(un)?shift|sp?lice|concat)$/;

/** Finds script that runs today, but not as it did in JavaScript 1.5. It speaks only where the page shows that it matters. */
export function checkOldEngine(facts: Facts, report: Report): void {
  for (const node of facts.scopes.parents.keys()) {
    const finding = inspect(node, facts);
    const at = node.type === "ForInStatement" ? node.right : node;
    if (finding) report.add(engineDifference(facts.scopes.spanOf(at), ...finding));
  }
}

function inspect(node: t.Node, facts: Facts): Finding {
  if (isCall(node)) return inspectConversion(node, facts) ?? inspectMethodCall(node, facts);
  if (isMember(node)) return inspectMember(node, facts);
  if (node.type === "Identifier") return inspectAssignment(node, facts);
  if (node.type === "ForInStatement") return inspectOrder(node, facts);
  if (node.type !== "UnaryExpression" || node.operator !== "typeof" || !isRegExp(node.argument, facts))
    return undefined;
  return ['typeof a regular expression was "function", and is now "object"', "Test with instanceof RegExp."];
}

function inspectConversion({ callee, arguments: args }: CallNode, facts: Facts): Finding {
  const { scopes } = facts;
  const name = isMember(callee) ? `${scopes.freeName(callee.object)}.${keyOf(callee)}` : scopes.freeName(callee);
  if (!name || !/^(parseInt|Number|Date|Date\.parse)$/.test(name)) return undefined;
  for (const text of stringsOf(args[0], facts)) {
    const call = `${name}(${JSON.stringify(text)})`;
    const [now, octal] = [Number.parseInt(text, 10), Number.parseInt(text, 8)];
    if (name === "parseInt" && args.length === 1 && /^\s*[-+]?0\d/.test(text) && now !== octal) {
      const { file, end } = scopes.spanOf(args[0]);
      const isPlain = !args[0].extra?.parenthesized && !stringsOf(args[0], facts).some((each) => /0x/i.test(each));
      const edits = isPlain ? [{ span: file.span(end), text: ", 10" }] : undefined;
      return [`${call} was octal, ${octal}, and is now ${now}`, "Give the radix: parseInt(text, 10), or 8.", edits];
    }
    if (name === "parseInt" && args.length === 1 && (now | 0) !== now && !Number.isNaN(now)) {
      return [
        `${call} was NaN, being beyond 32 bits, and is now the number`,
        "If the page counts on NaN, test the range.",
      ];
    }
    if (name === "Number" && /^\s*0[bo]\d/i.test(text) && !Number.isNaN(Number(text))) {
      return [`${call} was NaN, and is now ${Number(text)}`, "Test the text with a regular expression first."];
    }
    if (
      name.startsWith("Date") &&
      /(\d\d?\/\d\d?\/|[a-z]{3,}\.? (\d\d?,? )?)[0-4]\d($| \d\d?:)/i.test(text) &&
      !/\d{4}/.test(text)
    ) {
      return [`the year of ${call} was 19xx, and is now 20xx`, "Write the year with four digits."];
    }
  }
  return undefined;
}

function inspectMethodCall(call: CallNode, facts: Facts): Finding {
  const { callee, arguments: args } = call;
  const { flow, types } = facts;
  if (!isMember(callee) || flow.calls.get(call)?.callees.size !== 0) return undefined;
  const name = keyOf(callee) ?? "";
  const type = types.of(callee.object);
  const flags = args[name === "replace" ? 2 : name === "match" || name === "search" ? 1 : -1];
  if (stringsOf(flags, facts).some((text) => /^[gim]+$/.test(text))) {
    return [
      `flags as a last argument of ${name} were honoured, and are now ignored`,
      "Pass new RegExp(pattern, flags).",
    ];
  }
  if ((name === "exec" || name === "test") && args.length === 0 && isRegExp(callee.object, facts)) {
    return [`${name}() with no argument read RegExp.input, and now reads "undefined"`, "Pass the string."];
  }
  if ((name === "exec" || name === "test") && isRepeatedGlobalLiteral(callee.object, facts)) {
    return [
      "this literal was one object that kept its lastIndex, and is now a new one each time, so each match starts over",
      "Keep the regular expression in a variable outside the loop or function, or drop its g flag.",
    ];
  }
  if (name === "toFixed" && args[0]?.type === "UnaryExpression" && args[0].operator === "-") {
    return ["toFixed took negative digits, and now throws a RangeError", "Round with Math.round(n / 100) * 100."];
  }
  if (/^toLocale(Date|Time)?String$/.test(name) && args.length === 0) {
    if (type === DATE)
      return [`${name} gave the C library's format, and now gives Intl's`, "Name a locale and a format."];
    return [
      `${name} had no group separators for a number, and the C library's format for a date; both now follow Intl`,
      "Use toString or atp.formatMoney for a number, or name a locale and a format.",
    ];
  }
  if (name === "eval" && !facts.site.globals.exports.has(facts.scopes.freeName(callee.object) ?? "")) {
    if (!flow.of(callee.object).has("global")) return ["objects no longer have an eval method", "Use object[name]."];
  }
  return undefined;
}

function inspectMember(node: MemberNode, facts: Facts): Finding {
  const { scopes, flow } = facts;
  const key = keyOf(node);
  if (key === undefined) return undefined;
  if (key === "__parent__" || key === "__count__") {
    return [
      `${key} is gone, and reads as undefined`,
      "Count with Object.keys(object).length; pass a scope's values along.",
    ];
  }
  if (scopes.freeName(node.object) === "RegExp" && (key === "multiline" || key === "$*")) {
    return ["RegExp.multiline no longer has any effect", "Give each regular expression the m flag."];
  }
  if (scopes.accessOf(node) !== "read" || scopes.isCallee(node)) return undefined;
  const values = [...flow.of(node.object).values];
  const isOwn = values.some((value) => value.valuesAt(key).length > 0);
  const isCaught = scopes.references.get(node.object)?.binding.scope.node.type === "CatchClause";
  if (isCaught && !isOwn && (key === "fileName" || key === "lineNumber")) {
    return [`an error no longer has ${key}`, "Let the error end the page: the log then has its file and line."];
  }
  const isArray = values.length > 0 && values.every(({ node: made }) => made && isArrayMaker(made, facts));
  if (isArray && !isOwn && node.computed && key in Array.prototype && !OLD_ARRAY_MEMBERS.test(key)) {
    return [`an array had no ${key}, and now inherits a function of that name`, "Make a table with {}, not an array."];
  }
  return undefined;
}

function inspectAssignment(node: t.Identifier, { scopes, storage }: Facts): Finding {
  const reference = scopes.references.get(node);
  if (reference?.access !== "write" && reference?.access !== "update") return undefined;
  const { binding } = reference;
  if (binding.scope.kind === "global" && storage.get(binding) === "read-only") {
    const parent = scopes.parents.get(node)!;
    const value = parent.type === "VariableDeclarator" ? parent.init : "right" in parent ? parent.right : undefined;
    if (value?.type === "UnaryExpression" && value.operator === "void") return undefined;
    return [`assigning to ${node.name} took effect, and is now ignored`, "Use a variable of another name."];
  }
  const declaration = binding.id && scopes.parents.get(scopes.parents.get(binding.id)!);
  if (declaration?.type !== "VariableDeclaration" || declaration.kind !== "const" || node === binding.id)
    return undefined;
  return [
    "assigning to a const was ignored, and now throws a TypeError",
    "Remove the assignment, or declare it with var.",
  ];
}

function inspectOrder({ right }: t.ForInStatement, facts: Facts): Finding {
  const isReordered = (keys: string[]): boolean =>
    Object.keys(Object.fromEntries(keys.map((key) => [key, true]))).join() !== [...new Set(keys)].join();
  const literals = [...facts.flow.of(right).values].flatMap(({ node }) =>
    node?.type === "ObjectExpression" ? node.properties : [],
  );
  const uses = facts.scopes.references.get(right)?.binding.references ?? [];
  const stores = uses.flatMap(({ node }) => {
    const parent = facts.scopes.parents.get(node)!;
    return isMember(parent) && parent.object === node && facts.scopes.accessOf(parent) === "write" ? parent : [];
  });
  const keys = [...literals, ...stores].flatMap((node) => nameOf(node) ?? []);
  if (facts.flow.of(right).values.length !== 1 || !isReordered(keys)) return undefined;
  return [
    "for...in gave keys as they were added, and now gives whole numbers first, ascending",
    "Keep the keys in an array, in the order that you want.",
  ];
}

function isRegExp(node: t.Node, { flow }: Facts): boolean {
  const { values } = flow.of(node);
  return flow.of(node).has("regexp") && [...values].every(({ kind }) => kind === "regexp" || kind === "nullish");
}

function isArrayMaker(node: t.Node, { scopes }: Facts): boolean {
  return node.type === "ArrayExpression" || (isCall(node) && scopes.freeName(node.callee) === "Array");
}

function isRepeatedGlobalLiteral(node: t.Node, { scopes }: Facts): boolean {
  if (node.type !== "RegExpLiteral" || !node.flags.includes("g")) return false;
  for (let at: t.Node | undefined = node; at; at = scopes.parents.get(at)) {
    if (isFunction(at) || /^(For|While|DoWhile)/.test(at.type)) return true;
  }
  return false;
}
