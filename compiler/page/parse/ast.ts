import type * as t from "@babel/types";

export type FunctionNode =
  | t.FunctionDeclaration
  | t.FunctionExpression
  | t.ArrowFunctionExpression
  | t.ObjectMethod
  | t.ClassMethod
  | t.ClassPrivateMethod;
export type CallNode = t.CallExpression | t.OptionalCallExpression | t.NewExpression;
export type MemberNode = t.MemberExpression | t.OptionalMemberExpression;

const FUNCTION = ["id", "key", "params", "body"];
const BINARY = ["left", "right"];
const BRANCH = ["test", "consequent", "alternate"];
const CALL = ["callee", "arguments"];
const MEMBER = ["object", "property"];
const ARGUMENT = ["argument"];
const FIELD = ["key", "value"];
const CLASS = ["id", "superClass", "body"];
const FOR_EACH = ["left", "right", "body"];

/** Where each kind of node keeps its children, in source order. Labels are no children: they name no variable. */
const CHILD_KEYS: Partial<Record<t.Node["type"], readonly string[]>> = {
  ArrayExpression: ["elements"],
  ArrayPattern: ["elements"],
  ArrowFunctionExpression: FUNCTION,
  AssignmentExpression: BINARY,
  AssignmentPattern: BINARY,
  AwaitExpression: ARGUMENT,
  BinaryExpression: BINARY,
  BlockStatement: ["body"],
  CallExpression: CALL,
  CatchClause: ["param", "body"],
  ClassBody: ["body"],
  ClassDeclaration: CLASS,
  ClassExpression: CLASS,
  ClassMethod: FUNCTION,
  ClassPrivateMethod: FUNCTION,
  ClassPrivateProperty: FIELD,
  ClassProperty: FIELD,
  ConditionalExpression: BRANCH,
  DoWhileStatement: ["body", "test"],
  ExpressionStatement: ["expression"],
  ForInStatement: FOR_EACH,
  ForOfStatement: FOR_EACH,
  ForStatement: ["init", "test", "update", "body"],
  FunctionDeclaration: FUNCTION,
  FunctionExpression: FUNCTION,
  IfStatement: BRANCH,
  LabeledStatement: ["body"],
  LogicalExpression: BINARY,
  MemberExpression: MEMBER,
  NewExpression: CALL,
  ObjectExpression: ["properties"],
  ObjectMethod: FUNCTION,
  ObjectPattern: ["properties"],
  ObjectProperty: FIELD,
  OptionalCallExpression: CALL,
  OptionalMemberExpression: MEMBER,
  Program: ["body"],
  RestElement: ARGUMENT,
  ReturnStatement: ARGUMENT,
  SequenceExpression: ["expressions"],
  SpreadElement: ARGUMENT,
  StaticBlock: ["body"],
  SwitchCase: ["test", "consequent"],
  SwitchStatement: ["discriminant", "cases"],
  TaggedTemplateExpression: ["tag", "quasi"],
  TemplateLiteral: ["expressions"],
  ThrowStatement: ARGUMENT,
  TryStatement: ["block", "handler", "finalizer"],
  UnaryExpression: ARGUMENT,
  UpdateExpression: ARGUMENT,
  VariableDeclaration: ["declarations"],
  VariableDeclarator: ["id", "init"],
  WhileStatement: ["test", "body"],
  WithStatement: ["object", "body"],
  YieldExpression: ARGUMENT,
};

/** In source order. The plain name of a property or method is none. Every stage asks, so the node keeps the list. */
export function childrenOf(node: t.Node & { children?: readonly t.Node[] }): readonly t.Node[] {
  return (node.children ??= listChildren(node));
}

function listChildren(node: t.Node): t.Node[] {
  const children: t.Node[] = [];
  const fields = node as unknown as Record<string, t.Node | (t.Node | null)[] | null | undefined>;
  for (const key of CHILD_KEYS[node.type] ?? []) {
    const child = fields[key];
    if (!child || ((key === "property" || key === "key") && !fields.computed)) continue;
    if (!Array.isArray(child)) children.push(child);
    else for (const item of child) if (item) children.push(item);
  }
  return children;
}

/** Visits a node and all below it, parents first. */
export function eachNode(node: t.Node, visit: (node: t.Node) => void): void {
  visit(node);
  for (const child of childrenOf(node)) eachNode(child, visit);
}

/** The same for a module, with TypeScript's nodes too. */
export function eachTypedNode(node: t.Node, visit: (node: t.Node) => void): void {
  visit(node);
  for (const key in node) {
    const child = node[key as keyof t.Node] as unknown as t.Node | (t.Node | null)[] | null;
    if (typeof child !== "object" || child === null || key === "loc") continue;
    if (!Array.isArray(child)) {
      if (child.type) eachTypedNode(child, visit);
    } else for (const item of child) if (item) eachTypedNode(item, visit);
  }
}

export function isFunction(node: t.Node): node is FunctionNode {
  const { type } = node;
  return (
    type === "FunctionDeclaration" ||
    type === "FunctionExpression" ||
    type === "ArrowFunctionExpression" ||
    type === "ObjectMethod" ||
    type === "ClassMethod" ||
    type === "ClassPrivateMethod"
  );
}

export function isForEach(node: t.Node): node is t.ForXStatement {
  return node.type === "ForInStatement" || node.type === "ForOfStatement";
}

export function isMember(node: t.Node): node is MemberNode {
  const { type } = node;
  return type === "MemberExpression" || type === "OptionalMemberExpression";
}

export function isCall(node: t.Node): node is CallNode {
  const { type } = node;
  return type === "CallExpression" || type === "NewExpression" || type === "OptionalCallExpression";
}

/** The name of `a.b`, `a["b"]` or `{ b: 1 }`, if it is constant. */
export function keyOf(node: t.Node): string | undefined {
  const key = isMember(node) ? node.property : "key" in node ? node.key : undefined;
  if (key?.type === "PrivateName") return `#${key.id.name}`;
  if (key?.type === "Identifier") return (node as t.MemberExpression).computed ? undefined : key.name;
  return key && constantString(key);
}

export function constantString(node: t.Node): string | undefined {
  if (node.type === "StringLiteral") return node.value;
  if (node.type === "TemplateLiteral")
    return node.expressions.length === 0 ? (node.quasis[0].value.cooked ?? undefined) : undefined;
  if (node.type !== "BinaryExpression" || node.operator !== "+") return undefined;
  const right = constantString(node.right);
  const left = right === undefined ? undefined : constantString(node.left);
  return left === undefined ? undefined : left + right;
}

/** A string expression as its constant parts and the nodes between them: `"a" + i + "b"` is `["a", i, "b"]`. */
export function shapeOf(node: t.Node): (string | t.Node)[] {
  if (node.type === "StringLiteral") return [node.value];
  if (node.type === "TemplateLiteral") {
    return node.quasis.flatMap((quasi, i) => [quasi.value.cooked ?? "", ...node.expressions.slice(i, i + 1)]);
  }
  if (node.type !== "BinaryExpression" || node.operator !== "+") return [node];
  const parts = shapeOf(node.left);
  parts.push(...shapeOf(node.right));
  // With no string among its operands, + may add.
  return parts.some((part) => typeof part === "string") ? parts : [node];
}

/** Whether this is `atp.NAME(...)`, going by the text alone. */
export function isAtpCall(node: t.Node, name: string): node is t.CallExpression {
  if (node.type !== "CallExpression" || !isMember(node.callee)) return false;
  return node.callee.object.type === "Identifier" && node.callee.object.name === "atp" && keyOf(node.callee) === name;
}

/** The names that a declaration's target binds. */
export function boundNames(target: t.Node): t.Identifier[] {
  switch (target.type) {
    case "Identifier":
      return [target];
    case "AssignmentPattern":
      return boundNames(target.left);
    case "RestElement":
      return boundNames(target.argument);
    case "ObjectProperty":
      return boundNames(target.value);
    case "ObjectPattern":
      return target.properties.flatMap(boundNames);
    case "ArrayPattern":
      return target.elements.flatMap((element) => (element ? boundNames(element) : []));
    default:
      return [];
  }
}
