// What a module holds that can be made faster.
import { parse } from "@babel/parser";
import type * as t from "@babel/types";
import type { Dynamic } from "../../../runtime/support/dynamic.ts";
import { eachTypedNode } from "../../page/parse/ast.ts";

export const RUNTIME = "atpc/runtime";
export const SQL = "atpc/runtime/sql";

export interface TemplateStatement {
  node: t.ExpressionStatement;
  /** The name of the page's output. */
  out: string;
  template: t.TemplateLiteral;
}

export interface Found {
  statements: TemplateStatement[];
  /** In a module that imports SQL: each read of one column, and each `await` of a `next`. */
  columns: t.MemberExpression[];
  steps: t.AwaitExpression[];
  /** Functions that are assigned straight to a property. */
  methods: t.Node[];
  /** The runtime's exports by the names that the module has for them, if nothing else goes by such a name. */
  imports: Map<string, string>;
}

export function findTemplates(code: string): Found | undefined {
  let program: t.Program;
  try {
    ({ program } = parse(code, { sourceType: "module", plugins: ["typescript"], attachComment: false }));
  } catch {
    // The bundler reports what is wrong.
    return undefined;
  }
  const statements: TemplateStatement[] = [];
  const imports = new Map<string, string>();
  const outputs = new Set<string>();
  const methods: t.Node[] = [];
  /** Names that are declared as anything else, anywhere. */
  const others = new Set<string>();
  const declare = (target: t.Node | null | undefined, isOutput = false): void => {
    if (target?.type === "Identifier") (isOutput ? outputs : others).add(target.name);
    else if (target) eachTypedNode(target, (node) => void (node.type === "Identifier" && others.add(node.name)));
  };
  eachTypedNode(program, (node) => {
    if (node.type === "ImportDeclaration") {
      for (const each of node.specifiers) {
        if (node.source.value !== RUNTIME || each.type !== "ImportSpecifier") declare(each.local);
        else imports.set(each.local.name, (each.imported as t.Identifier).name);
      }
    } else if (node.type === "VariableDeclaration") {
      for (const { id, init } of node.declarations) declare(id, node.kind === "const" && isMember(init, "out"));
    } else if (node.type === "ExpressionStatement") {
      const { expression } = node;
      if (expression.type !== "TaggedTemplateExpression" || !isMember(expression.tag, "write")) return;
      const { object } = expression.tag;
      if (object.type === "Identifier") statements.push({ node, out: object.name, template: expression.quasi });
    } else if (node.type === "AssignmentExpression") {
      if (node.left.type === "MemberExpression" && node.right.type.endsWith("FunctionExpression"))
        methods.push(node.right);
    } else if (node.type === "CatchClause") declare(node.param);
    else if (node.type !== "VariableDeclarator") {
      if ("id" in node) declare(node.id);
      if ("params" in node && !node.type.startsWith("TSTypeParameter")) for (const each of node.params) declare(each);
    }
  });
  for (const name of others) imports.delete(name);
  // Half a surrogate pair cannot be encoded ahead: the other half may follow.
  const isSure = ({ out, template }: TemplateStatement): boolean =>
    outputs.has(out) && !others.has(out) && template.quasis.every(({ value }) => value.cooked?.isWellFormed());
  const hasSql = program.body.some((node) => node.type === "ImportDeclaration" && node.source.value === SQL);
  return { statements: statements.filter(isSure), imports, methods, ...findCursorUses(hasSql ? program : undefined) };
}

function findCursorUses(program: t.Program | undefined): Pick<Found, "columns" | "steps"> {
  const found: Pick<Found, "columns" | "steps"> = { columns: [], steps: [] };
  const isBare = (node: t.Node): boolean => /^(Identifier|\w+Literal)$/.test(node.type) && !node.extra?.parenthesized;
  const noteRead = (node: t.Node | null | undefined): void => {
    if (node?.type === "TSAsExpression") return noteRead(node.expression);
    if (node?.type !== "MemberExpression" || !node.computed || !isBare(node.property)) return;
    if (isMember(node.object, "column_value") && !node.object.extra?.parenthesized && isBare(node.object.object))
      found.columns.push(node);
  };
  const visit = (node: t.Node): void => {
    for (const key of READ_AT[node.type] ?? []) for (const part of [(node as Dynamic)[key]].flat()) noteRead(part);
    if (node.type === "ObjectExpression")
      for (const each of node.properties) noteRead((each as t.ObjectProperty).value);
    if (node.type === "WhileStatement" && node.test.type === "AwaitExpression") {
      const { argument } = node.test;
      if (argument.type === "CallExpression" && !argument.extra?.parenthesized && isMember(argument.callee, "next"))
        found.steps.push(node.test);
    }
  };
  if (program) eachTypedNode(program, visit);
  return found;
}

/** Where a value is certainly read, and is neither assigned nor called. */
const READ_AT: Partial<Record<t.Node["type"], string[]>> = {
  TemplateLiteral: ["expressions"],
  CallExpression: ["arguments"],
  NewExpression: ["arguments"],
  BinaryExpression: ["left", "right"],
  LogicalExpression: ["left", "right"],
  ConditionalExpression: ["test", "consequent", "alternate"],
  AssignmentExpression: ["right"],
  VariableDeclarator: ["init"],
  ReturnStatement: ["argument"],
  MemberExpression: ["object"],
};

function isMember(node: t.Node | null | undefined, name: string): node is t.MemberExpression {
  return node?.type === "MemberExpression" && !node.computed && (node.property as t.Identifier).name === name;
}
