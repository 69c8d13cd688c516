import type * as t from "@babel/types";
import { type HtmlState, isUnquoted } from "../../../runtime/output/place/html.ts";
import { placeOf } from "../../../runtime/output/place/place.ts";
import { type CallNode, constantString, isAtpCall, isCall, isMember, keyOf, shapeOf } from "../../page/parse/ast.ts";
import { findEscapedLiteral } from "../../page/place/own-text.ts";
import { isAmong, type Paths, writeValue } from "../../page/place/paths.ts";
import { Printed } from "../../page/place/printed.ts";
import type { Names } from "../../page/place/trace/names.ts";
import { originsOf, removes } from "../../page/place/trace/origins.ts";

type Wrapping = readonly [before: string, after: string];

/** The values in a piece of the page's own markup, each with the calls that escape it for its place. */
export interface Holes {
  wrappings: Map<t.Node, Wrapping>;
  /** What was taken for markup on the way to them. */
  markup: t.Node[];
}

export interface Judge {
  names: Names;
  /** Whether a value that is not the page's own must be escaped. */
  needsEscape(node: t.Node, call: CallNode | undefined): boolean;
  /** Whether the flow analysis finds markup in a value. */
  hidesMarkup(node: t.Node): boolean;
}

const STRUCTURE = /<[a-z/!]|["']\s*\/?>|=\s*["']|&#?\w+;/i;
const SPECIAL = "&<>\"' &amp;&lt;&gt;&quot;&#39;";

/**
 * Finds what must be escaped if `root` is written as it is. Undefined if something must be that cannot.
 * With `isEntered`, the root itself is left alone even if it is a plain value.
 */
export function findHoles(root: t.Node, start: Paths, judge: Judge, isEntered: boolean): Holes | undefined {
  const { names } = judge;
  const holes: Holes = { wrappings: new Map(), markup: [] };
  const printed = new Printed(names, watch);
  let isPossible = true;
  const refuse = (): true => !(isPossible = false) as true;

  function isOwn(node: t.Node): boolean {
    if (isEntered && node === root) return true;
    if (node.type === "BinaryExpression" && shapeOf(node).length > 1) return true;
    const origins = originsOf(node, names);
    return (
      origins.literals.some(({ text }) => STRUCTURE.test(text)) ||
      start.some(({ html }) => findEscapedLiteral(origins, placeOf(html), html)) ||
      origins.hidden.some((each) => judge.hidesMarkup(each))
    );
  }

  function watch(node: t.Node, paths: Paths, isOpaque: boolean, call: CallNode | undefined): boolean {
    if (!isPossible || !judge.needsEscape(node, call)) return !isPossible;
    if (paths.some(({ isUnsure }) => isUnsure === true)) return refuse();
    const wanted = paths.map(({ html }) => wrappingAt(html, node));
    const source = isCall(node) ? names.sourceOf(node) : "";
    if (wanted.every((each) => each?.[0] && each[1] !== ")" && source.startsWith(each[0]) && source.endsWith(each[1])))
      return true;
    if (isOwn(node)) {
      holes.markup.push(node);
      return isOpaque && (followOpaque(node, paths) || refuse());
    }
    const wrapping = strictest(holes.wrappings.has(node) ? [...wanted, holes.wrappings.get(node)] : wanted);
    if (!wrapping) return refuse();
    holes.wrappings.set(node, wrapping);
    return true;
  }

  /** Follows parts whose order is not known, so that each must end where it began. */
  function followWhole(parts: readonly (t.Node | null | undefined)[], paths: Paths): boolean {
    const after = [...paths, ...paths.map((path) => writeValue(path))];
    return parts.every((part) => part && isAmong(printed.follow(part, paths), after));
  }

  function followOpaque(node: t.Node, paths: Paths): boolean {
    const isText = paths.every(({ html }) => placeOf(html) === "asText" && !isUnquoted(html));
    if (isAtpCall(node, "escapeHTML")) return isText;
    if (node.type === "LogicalExpression") return followWhole([node.right], paths);
    if (isMember(node)) return followWhole(elementsOf(node.object, names, keyOf(node)), paths);
    if (!isCall(node)) return false;
    if (!isMember(node.callee)) return names.sourceOf(node.callee) === "String" && followWhole(node.arguments, paths);
    const { object } = node.callee;
    const name = keyOf(node.callee);
    if (name === "join") return followWhole([...elementsOf(object, names), ...node.arguments], paths);
    if (name !== "replace")
      return /^(trim|toString|bold|italics|big|small)$/.test(name ?? "") && followWhole([object], paths);
    const chain: CallNode[] = [];
    let base: t.Node = node;
    for (; isCall(base) && isMember(base.callee) && keyOf(base.callee) === "replace"; base = base.callee.object)
      chain.push(base);
    const added = chain.map(({ arguments: args }) => args[1]);
    if (!isText || added.some((each) => !each || /\$|^\0/.test(constantString(each) ?? "\0"))) return false;
    const escapesItself = paths.every(({ html }) =>
      chain.some((call) =>
        removes(
          call,
          html.quote && html.mode === "value" ? html.quote : "<",
          html.quote && html.mode === "value" ? html.quote : "<",
        ),
      ),
    );
    return followWhole(added, paths) && (escapesItself || (!chain.some(touchesEscapes) && followWhole([base], paths)));
  }

  const end = printed.follow(root, start);
  // The values after it have been placed on the understanding that it is one.
  return isPossible && !end.some(({ isUnsure }) => isUnsure === true && !start.some((path) => path.isUnsure))
    ? holes
    : undefined;
}

/** The wrapping that does all that the others do, if one does. */
function strictest(wrappings: readonly (Wrapping | undefined)[]): Wrapping | undefined {
  const [longest] = wrappings.toSorted((a, b) => (b?.[1].length ?? 0) - (a?.[1].length ?? 0));
  return wrappings.every((each) => each && each[0] === longest![0] && longest![1].startsWith(each[1]))
    ? longest
    : undefined;
}

/** Whether a `replace` would find something else in text that has been escaped. */
function touchesEscapes({ arguments: [pattern] }: CallNode): boolean {
  if (pattern.type === "RegExpLiteral")
    return SPECIAL.split(" ").some((each) => new RegExp(pattern.pattern, pattern.flags).test(each));
  return /[&<>"';#]/.test(constantString(pattern) ?? "&");
}

/** All that is put into an array or an object that one variable holds. An undefined entry stands for the unknown. */
function elementsOf(node: t.Node | undefined, names: Names, key?: string): (t.Node | null | undefined)[] {
  if (node?.type === "ArrayExpression") return node.elements;
  if (node && isCall(node) && names.sourceOf(node.callee) === "Array") return node.arguments;
  if (node?.type === "ObjectExpression")
    return node.properties.flatMap((each) =>
      each.type !== "ObjectProperty" ? undefined : key && keyOf(each) !== key ? [] : each.value,
    );
  if (node?.type !== "Identifier") return [undefined];
  const { stores, parameter, reads } = names.variableOf(node);
  if (parameter >= 0 || stores.length === 0 || !reads.every((read) => isMember(names.parentOf(read)!)))
    return [undefined];
  return stores.flatMap((store) => {
    if (store.key) return key && store.key !== "*" && store.key !== key ? [] : [store.value];
    return store.value?.type === "Identifier" ? [undefined] : elementsOf(store.value, names, key);
  });
}

/** Only calls that every page has, so that the site needs nothing new. */
function wrappingAt(state: HtmlState, node: t.Node): Wrapping | undefined {
  const place = placeOf(state);
  const blanks = isUnquoted(state) ? '.replace(/\\s/g, "&#32;")' : "";
  if (place === "asText") return isAtpCall(node, "escape") ? ["", ""] : ["atp.escapeHTML(", `)${blanks}`];
  if (place === "asUrl" || place === "asUrlPart")
    return ["atp.escapeHTML(", `).replace(/^(?!https?:|mailto:|ftp:)[^/?#]*:/i, "#")${blanks}`];
  if (place === "asScriptString") return ["escape(", ').replace(/%u/g, "\\\\u").replace(/%/g, "\\\\x")'];
  return undefined;
}
