import type * as t from "@babel/types";
import { boundNames, childrenOf } from "../../parse/ast.ts";

/** What a body declares for the whole of its function. */
export interface Hoisted {
  vars: t.VariableDeclarator[];
  functions: t.FunctionDeclaration[];
  /** Declared in a block. Sloppy code also assigns each to a `var` when control passes it. */
  blockFunctions: t.FunctionDeclaration[];
}

export function findHoisted(body: readonly t.Statement[]): Hoisted {
  const hoisted: Hoisted = { vars: [], functions: functionsOf(body), blockFunctions: [] };
  const lexicals = lexicalsOf(body);
  for (const statement of body)
    if (withoutLabels(statement).type !== "FunctionDeclaration") hoist(statement, lexicals, hoisted);
  return hoisted;
}

/** `lexicals` are those of the blocks round the node, which keep a function of their name from being hoisted. */
function hoist(node: t.Node, lexicals: readonly t.Identifier[], into: Hoisted): void {
  const { type } = node;
  if (type === "ExpressionStatement" || type === "ReturnStatement") return;
  if (type === "VariableDeclaration") {
    if (node.kind === "var") for (const declarator of node.declarations) into.vars.push(declarator);
  } else if (type === "FunctionDeclaration") {
    const isPlain = !node.async && !node.generator;
    if (isPlain && !lexicals.some(({ name }) => name === node.id!.name)) into.blockFunctions.push(node);
  } else if (type.endsWith("Statement") || type === "SwitchCase" || type === "CatchClause") {
    const inner = lexicalsOf(statementsOf(node));
    const all = inner.length > 0 ? [...lexicals, ...inner] : lexicals;
    for (const child of childrenOf(node)) hoist(child, all, into);
  }
}

/** The statements whose `let`s and functions belong to the scope that a node opens. */
export function statementsOf(node: t.Node): readonly t.Node[] {
  switch (node.type) {
    case "BlockStatement":
    case "StaticBlock":
      return node.body;
    case "SwitchStatement":
      return node.cases.flatMap((clause) => clause.consequent);
    case "ForStatement":
      return node.init ? [node.init] : [];
    case "ForInStatement":
    case "ForOfStatement":
      return [node.left];
    default:
      return [];
  }
}

export function functionsOf(statements: readonly t.Node[]): t.FunctionDeclaration[] {
  return statements.map(withoutLabels).filter((node) => node.type === "FunctionDeclaration");
}

export function withoutLabels(node: t.Node): t.Node {
  return node.type === "LabeledStatement" ? withoutLabels(node.body) : node;
}

export function lexicalsOf(statements: readonly t.Node[]): t.Identifier[] {
  const ids: t.Identifier[] = [];
  for (const node of statements) {
    if (node.type === "ClassDeclaration") ids.push(node.id!);
    else if (node.type === "VariableDeclaration" && node.kind !== "var")
      ids.push(...node.declarations.flatMap(({ id }) => boundNames(id)));
  }
  return ids;
}

export function declaresStrict(body: t.Node): boolean {
  return "directives" in body && body.directives.some(({ value }) => value.value === "use strict");
}
