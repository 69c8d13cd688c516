import type * as t from "@babel/types";
import { boundNames, type CallNode, isCall, isFunction, isMember, keyOf } from "../../page/parse/ast.ts";
import type { Names } from "../../page/place/trace/names.ts";

/**
 * Whether escaping a value changes nothing but what the page shows: it goes to no SQL, header or comparison.
 * `isShown` tells a fragment's value that is written unescaped from one that is not, and gives undefined for any other node.
 */
export function isOnlyShown(root: t.Node, names: Names, isShown: (node: t.Node) => boolean | undefined): boolean {
  const seen = new Set([root]);
  const goesTo = (nodes: readonly t.Node[]): true => (nodes.forEach((node) => seen.add(node)), true);

  function stored(store: t.Node, target: t.Node): boolean {
    const id = isMember(target) ? target.object : target;
    if (id.type !== "Identifier") return false;
    const { reads, parameter } = names.variableOf(id);
    if (id !== target && parameter >= 0) return false;
    return goesTo(reads.filter((read) => names.storesSeenBy(read).stores.some(({ node }) => node === store)));
  }

  function passed(call: CallNode, node: t.Node): boolean {
    if (names.isPrint(call)) return true;
    if (/^(atp\.raw|String)$/.test(names.sourceOf(call.callee))) return goesTo([call]);
    if (keyOf(call.callee) === "push") return stored(call, call.callee);
    const functions = names.functionsOf(call.callee);
    const position = (call.arguments as t.Node[]).indexOf(node);
    const parameters = functions.map(({ params }) => params[position] && boundNames(params[position])[0]);
    return functions.length > 0 && parameters.every((id) => id && goesTo(names.variableOf(id).reads));
  }

  function returned(node: t.Node): boolean {
    const fn = names.functionAround(node)!;
    return fn.type === "FunctionDeclaration" && !names.isHandedRound(fn) && goesTo(names.callersOf(fn));
  }

  function accepts(node: t.Node, parent: t.Node): boolean {
    switch (parent.type) {
      case "BinaryExpression": {
        if (parent.operator === "+") return goesTo([parent]);
        const other = parent.left === node ? parent.right : parent.left;
        return /^[!=]=/.test(parent.operator) && /^(null|undefined|\d+|(["'])[\w ]*\2)$/.test(names.sourceOf(other));
      }
      case "ConditionalExpression":
        return parent.test === node || goesTo([parent]);
      case "LogicalExpression":
      case "TemplateLiteral":
      case "ArrayExpression":
        return goesTo([parent]);
      case "VariableDeclarator":
        return stored(parent, parent.id);
      case "AssignmentExpression":
        return parent.left === node || (stored(parent, parent.left) && goesTo([parent]));
      case "ReturnStatement":
        return returned(parent);
      case "MemberExpression": {
        const around = names.parentOf(parent)!;
        if (parent.object !== node) return false;
        if (!isCall(around) || around.callee !== parent) return keyOf(parent) === "length" || goesTo([parent]);
        return (
          keyOf(parent) === "push" || (/^(join|replace|trim|toString)$/.test(keyOf(parent) ?? "") && goesTo([around]))
        );
      }
      default:
        if (isCall(parent)) return passed(parent, node);
        if (parent.type === "UnaryExpression") return parent.operator === "!";
        return !isFunction(parent) && /^(Expression|If|While)Statement$/.test(parent.type);
    }
  }

  for (const node of seen) if (!(isShown(node) ?? accepts(node, names.parentOf(node)!))) return false;
  return true;
}
