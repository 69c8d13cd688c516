// Whether a function of the globals module may return a promise, judged by its syntax. In doubt it may:
// an await too many costs a little time, and one too few hands the page a promise.
import type * as t from "@babel/types";

/** A module's top-level declarations by name: functions, classes, variables and type aliases. */
export type Declarations = ReadonlyMap<string, t.Node>;

const PLAIN_CALLS = /^(String|Number|Boolean|BigInt|parseInt|parseFloat|(en|de)codeURI(Component)?|Math|JSON|Date)$/;
const PLAIN_METHODS =
  /^(to(Fixed|Precision|(Locale)?(Upper|Lower)Case|\w*String)|trim(Start|End)?|pad(Start|End)|replace(All)?|repeat|substring|charAt|(starts|ends)With)$/;
const PLAIN_EXPRESSIONS = /Literal$|^(Binary|Unary|Update|Array|Object|Function|ArrowFunction|Class)Expression$/;

/** Whether a call of what `node` declares or evaluates to may give a promise. */
export function mayWait(node: t.Node | null | undefined, scope: Declarations, seen = new Set<t.Node>()): boolean {
  if (!node || seen.has(node)) return true;
  seen.add(node);
  if (isFunction(node)) return functionMayWait(node, scope);
  switch (node.type) {
    case "VariableDeclarator": {
      const type = annotationOf(node.id);
      if (type?.type === "TSFunctionType") return typeMayWait(type.typeAnnotation?.typeAnnotation, scope);
      return node.id.type !== "Identifier" || mayWait(node.init, scope, seen);
    }
    case "Identifier":
      return mayWait(scope.get(node.name), scope, seen);
    case "TSAsExpression":
    case "TSSatisfiesExpression":
      return mayWait(node.expression, scope, seen);
    case "NewExpression":
      return node.callee.type === "Identifier" && node.callee.name === "Proxy";
    case "ClassDeclaration":
    case "TSEnumDeclaration":
    case "TSModuleDeclaration":
      return false;
    default:
      return !PLAIN_EXPRESSIONS.test(node.type);
  }
}

export function isFunction(node: t.Node): node is t.Function {
  return /^(Function(Declaration|Expression)|ArrowFunctionExpression|(Object|Class|ClassPrivate)Method)$/.test(
    node.type,
  );
}

export function childrenOf(node: t.Node): t.Node[] {
  return Object.values(node)
    .flat()
    .filter((child) => typeof child?.type === "string");
}

function functionMayWait(node: t.Function, scope: Declarations): boolean {
  if (node.generator) return false;
  if (node.async) return true;
  if (node.returnType?.type === "TSTypeAnnotation") return typeMayWait(node.returnType.typeAnnotation, scope);
  const results = node.body.type === "BlockStatement" ? resultsOf(node.body) : [node.body];
  return !results.every((result) => isPlain(result, node, scope));
}

function resultsOf(node: t.Node): t.Node[] {
  if (node.type === "ReturnStatement") return node.argument ? [node.argument] : [];
  return isFunction(node) ? [] : childrenOf(node).flatMap(resultsOf);
}

/** Whether an expression in `owner` is evidently no promise. */
function isPlain(node: t.Node, owner: t.Function, scope: Declarations): boolean {
  switch (node.type) {
    case "ConditionalExpression":
      return isPlain(node.consequent, owner, scope) && isPlain(node.alternate, owner, scope);
    case "LogicalExpression":
      return isPlain(node.left, owner, scope) && isPlain(node.right, owner, scope);
    case "NewExpression":
      return node.callee.type === "Identifier" && !/Promise/.test(node.callee.name);
    case "Identifier": {
      const parameter = owner.params.find((each) => each.type === "Identifier" && each.name === node.name);
      return parameter ? !typeMayWait(annotationOf(parameter), scope) : node.name === "undefined";
    }
    case "MemberExpression":
      return !node.computed && node.property.type === "Identifier" && node.property.name === "length";
    case "CallExpression": {
      const { callee } = node;
      const base = callee.type === "MemberExpression" ? callee.object : callee;
      if (base.type === "Identifier" && PLAIN_CALLS.test(base.name) && !scope.has(base.name)) return true;
      if (callee.type !== "MemberExpression" || callee.computed || callee.property.type !== "Identifier") return false;
      // A database client may have a `replace` of its own, so only a plain value's methods are trusted.
      return (
        PLAIN_METHODS.test(callee.property.name) &&
        (callee.property.name.startsWith("to") || isText(base, owner, scope))
      );
    }
    default:
      return PLAIN_EXPRESSIONS.test(node.type);
  }
}

function isText(node: t.Node, owner: t.Function, scope: Declarations): boolean {
  if (node.type !== "Identifier") return node.type !== "NewExpression" && isPlain(node, owner, scope);
  const parameter = owner.params.find((each) => each.type === "Identifier" && each.name === node.name);
  return parameter !== undefined && annotationOf(parameter)?.type === "TSStringKeyword";
}

function annotationOf(node: t.Node): t.TSType | undefined {
  return node.type === "Identifier" && node.typeAnnotation?.type === "TSTypeAnnotation"
    ? node.typeAnnotation.typeAnnotation
    : undefined;
}

function typeMayWait(type: t.TSType | undefined, scope: Declarations, seen = new Set<t.Node>()): boolean {
  if (!type) return true;
  if (seen.has(type)) return false;
  seen.add(type);
  switch (type.type) {
    case "TSUnionType":
    case "TSIntersectionType":
      return type.types.some((member) => typeMayWait(member, scope, seen));
    case "TSParenthesizedType":
      return typeMayWait(type.typeAnnotation, scope, seen);
    case "TSTypeReference": {
      const name = type.typeName.type === "Identifier" ? type.typeName.name : type.typeName.right.name;
      const alias = scope.get(name);
      if (alias?.type === "TSTypeAliasDeclaration") return typeMayWait(alias.typeAnnotation, scope, seen);
      return /Promise|Awaitable|Thenable|^ReturnType$/.test(name);
    }
    default:
      return /^TS(AnyKeyword|UnknownKeyword|ConditionalType|IndexedAccessType|TypeQuery|ImportType)$/.test(type.type);
  }
}
