import type * as t from "@babel/types";
import { type Path, type Paths, join } from "./paths.ts";
import type { Names } from "./trace/names.ts";

const MOST_KNOWN = 8;

/** The paths on which a test holds, and those on which it fails. Each remembers the outcome, for the next such test. */
export function split(test: t.Node, paths: Paths, names: Names): [holds: Paths, fails: Paths] {
  if (test.type === "BooleanLiteral" || test.type === "NumericLiteral") return test.value ? [paths, []] : [[], paths];
  if (test.type === "UnaryExpression" && test.operator === "!") {
    const [holds, fails] = split(test.argument, paths, names);
    return [fails, holds];
  }
  if (test.type === "LogicalExpression" && test.operator !== "??") {
    const [holds, fails] = split(test.left, paths, names);
    const right = split(test.right, test.operator === "&&" ? holds : fails, names);
    return test.operator === "&&" ? [right[0], join(fails, right[1])] : [join(holds, right[0]), right[1]];
  }
  const text = textOf(test, names);
  if (text === undefined) return [paths, paths];
  const isNegated = test.type === "BinaryExpression" && test.operator.startsWith("!");
  const where = (is: boolean): Paths =>
    paths.filter(({ known }) => known.get(text) !== !is).map((path) => learn(path, text, is));
  return [where(!isNegated), where(isNegated)];
}

/** After `target` is assigned. A flag that is given a constant is known from then on. */
export function assign(target: t.Identifier, value: t.Node | undefined, paths: Paths, names: Names): Paths {
  const name = `{${target.name}}`;
  const isFlag = value?.type === "BooleanLiteral" || value?.type === "NumericLiteral";
  return paths.map((path) => {
    const kept = [...path.known].filter(([test]) => !test.includes(name));
    const rest = kept.length === path.known.size ? path : { ...path, known: new Map(kept) };
    return isFlag && textOf(target, names) ? learn(rest, name, Boolean(value.value)) : rest;
  });
}

function learn(path: Path, test: string, is: boolean): Path {
  return path.known.has(test)
    ? path
    : { ...path, known: new Map([...path.known, [test, is] as const].slice(-MOST_KNOWN)) };
}

/** Undefined unless only an assignment in sight can change the outcome. */
function textOf(node: t.Node, names: Names): string | undefined {
  if (node.type === "Identifier") {
    const within = names.functionAround(node);
    return names.isChangedOnlyIn(node, within) ? `{${node.name}}` : undefined;
  }
  if (node.type === "BinaryExpression") {
    const [left, right] = [textOf(node.left, names), textOf(node.right, names)];
    return left && right && `(${left} ${node.operator.replace("!", "=")} ${right})`;
  }
  const source = node.type === "MemberExpression" || node.type.endsWith("Literal") ? names.sourceOf(node) : "";
  return /^(atp\.request\.\w+|["'\d].*|null|true|false)$/.test(source) ? source : undefined;
}
