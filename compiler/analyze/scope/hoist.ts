import type * as t from "@babel/types";
import { boundNames, eachChild } from "../../parse/ast.ts";

/** What a body declares for the whole of its function. */
export interface Hoisted {
  vars: t.VariableDeclarator[];
  functions: t.FunctionDeclaration[];
  /** Declared in a block. Sloppy code also assigns each to a `var` when control passes it. */
  blockFunctions: t.FunctionDeclaration[];
}

export function findHoisted(body: readonly t.Statement[]): Hoisted {
  const hoisted: Hoisted = { vars: [], functions: functionsOf(body), blockFunctions: [] };
  const own = new Set<t.Node>(hoisted.functions);
  const visit = (node: t.Node, lexicals: readonly string[]): void => {
    if (node.type === "VariableDeclaration") {
      if (node.kind === "var") hoisted.vars.push(...node.declarations);
    } else if (node.type === "FunctionDeclaration") {
      const isPlain = !node.async && !node.generator;
      if (!own.has(node) && isPlain && !lexicals.includes(node.id!.name)) hoisted.blockFunctions.push(node);
    } else if (node.type !== "ExpressionStatement" && /Statement$|^SwitchCase$|^CatchClause$/.test(node.type)) {
      const inner = lexicalsOf(statementsOf(node)).map(({ name }) => name);
      eachChild(node, (child) => visit(child, inner.length > 0 ? [...lexicals, ...inner] : lexicals));
    }
  };
  const outermost = lexicalsOf(body).map(({ name }) => name);
  for (const statement of body) visit(statement, outermost);
  return hoisted;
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
  return statements.flatMap((node) => {
    if (node.type === "ClassDeclaration") return [node.id!];
    return node.type === "VariableDeclaration" && node.kind !== "var"
      ? node.declarations.flatMap(({ id }) => boundNames(id))
      : [];
  });
}
