import type * as t from "@babel/types";
import { type CallNode, isAtpCall, shapeOf } from "../parse/ast.ts";
import { isAmong, join, keyOfPath, type Path, type Paths, type Stop, unsure, writeText, writeValue } from "./paths.ts";
import type { Names } from "./trace/names.ts";
import { originsOf } from "./trace/origins.ts";
import { addTo, type Store } from "./trace/program-index.ts";

/** Told of each expression on the way, with where it is written. True keeps the walk out of it. */
export type Watcher = (node: t.Node, paths: Paths, isOpaque: boolean) => boolean;

const MOST_DEPTH = 60;

/** Follows the browser through text that is written unescaped: `atp.print(open + "<script>")`. */
export class Printed {
  readonly #names: Names;
  readonly #watch: Watcher | undefined;
  readonly #results = new Map<t.Node, Map<string, Paths>>();
  #depth = 0;

  constructor(names: Names, watch?: Watcher) {
    this.#names = names;
    this.#watch = watch;
  }

  /** `call` is the call of the function that `node` is in, if that is known. */
  follow(node: t.Node, from: Paths, call?: CallNode, stop?: Stop): Paths {
    if (node.type === "StringLiteral") return join(from.map((path) => writeText(path, node.value, stop)));
    const step = (paths: Paths, part: t.Node): Paths => this.follow(part, paths, call, stop);
    const isOpaque = !this.#canEnter(node);
    if (this.#watch?.(node, from, isOpaque)) return afterUnknown(from, stop);
    if (isOpaque) return this.#followOpaque(node, from, call, stop);
    switch (node.type) {
      case "TemplateLiteral":
        return shapeOf(node).reduce(
          (paths: Paths, part) =>
            typeof part === "string" ? paths.map((path) => writeText(path, part, stop)) : step(paths, part),
          from,
        );
      case "BinaryExpression":
        return step(step(from, node.left), node.right);
      case "ConditionalExpression":
        return join(step(from, node.consequent), step(from, node.alternate));
      case "LogicalExpression":
        return join(step(from, node.left), step(from, node.right));
      default:
        if (isAtpCall(node, "raw")) return step(from, node.arguments[0]);
        return join(...from.map((path) => this.#followName(node, path, call, stop)));
    }
  }

  #canEnter(node: t.Node): boolean {
    if (node.type === "BinaryExpression") return node.operator === "+";
    if (node.type === "LogicalExpression") return node.operator !== "&&";
    if (node.type === "CallExpression") {
      if (node.callee.type === "Identifier") return this.#names.functionsOf(node.callee).length > 0;
      return isAtpCall(node, "raw") && node.arguments.length === 1;
    }
    if (node.type !== "Identifier") return node.type === "ConditionalExpression" || node.type === "TemplateLiteral";
    const { stores, parameter, owner } = this.#names.variableOf(node);
    if (parameter >= 0 && this.#names.callersOf(owner!).length === 0) return false;
    return (parameter >= 0 || stores.length > 0) && stores.every(({ value, key }) => value && !key);
  }

  /** The order of its literals is not known, so each must leave the browser where it was. */
  #followOpaque(node: t.Node, from: Paths, call: CallNode | undefined, stop: Stop | undefined): Paths {
    const after = afterUnknown(from, stop);
    const moves = ({ text }: { text: string }): boolean =>
      /[<>"'\s]/.test(text) &&
      !isAmong(
        after.map((path) => writeText(path, text)),
        after,
      );
    const moving = originsOf(node, this.#names, call).literals.find(moves);
    return moving ? unsure(from.map((path) => writeText(path, moving.text, stop))) : after;
  }

  #followName(node: t.Node, path: Path, call: CallNode | undefined, stop: Stop | undefined): Paths {
    const results = this.#results.get(node) ?? new Map<string, Paths>();
    const key = `${keyOfPath(path)} ${call?.start} ${stop?.id}`;
    if (!results.has(key)) {
      // What a value that is made from itself adds is followed in its turn.
      this.#results.set(node, results.set(key, afterUnknown([path], stop)));
      if (++this.#depth > MOST_DEPTH) results.set(key, unsure([path]));
      else if (node.type === "Identifier") results.set(key, this.#followVariable(node, [path], call, stop));
      else {
        const returned = this.#names.functionsOf((node as CallNode).callee).flatMap((fn) => this.#names.returnsOf(fn));
        if (returned.length > 0)
          results.set(key, join(...returned.map((each) => this.follow(each, [path], node as CallNode, stop))));
      }
      this.#depth--;
    }
    return results.get(key)!.map((each) => ({ ...each, known: path.known }));
  }

  #followVariable(id: t.Identifier, from: Paths, call: CallNode | undefined, stop: Stop | undefined): Paths {
    const names = this.#names;
    const { stores, seesParameter } = names.storesSeenBy(id);
    const given = seesParameter ? names.argumentsFor(names.variableOf(id), call) : [];
    const starts = join(
      ...given.map((each) => this.follow(each, from, undefined, stop)),
      ...stores.flatMap(({ value, isAppend }) => (isAppend ? [] : [this.follow(value!, from, call, stop)])),
    );
    let paths = starts.length > 0 ? starts : afterUnknown(from, stop);
    // The appends of one block run together and in order. Other blocks may run any number of times in between.
    const blocks = new Map<t.Node | undefined, Store[]>();
    const blockOf = ({ node }: Store): t.Node | undefined => {
      const around = names.parentOf(names.parentOf(node)!);
      return around?.type === "IfStatement" ? node : around;
    };
    const appends = stores.filter(({ isAppend }) => isAppend);
    for (const store of appends) addTo(blocks, blockOf(store), store);
    const entries = new Map<t.Node | undefined, Paths>();
    for (const store of appends) {
      const block = blockOf(store);
      if (!entries.has(block)) entries.set(block, paths);
      for (const part of appended(store)) paths = this.follow(part, paths, call, stop);
      const isCertain = !!block && block.start! <= id.start! && block.end! >= id.end! && store.node.end! <= id.start!;
      if (store !== blocks.get(block)!.at(-1) || isCertain) continue;
      const entry = entries.get(block)!;
      const again = blocks.get(block)!.flatMap(appended);
      const isSettled =
        isAmong(paths, entry) ||
        isAmong(
          again.reduce((at, part) => this.follow(part, at, call, stop), paths),
          paths,
        );
      paths = isSettled ? join(entry, paths) : unsure(join(entry, paths));
    }
    return paths;
  }
}

/** The operands that a store adds. */
export function appended({ node, value }: Store): t.Node[] {
  if (node.type === "AssignmentExpression" && node.operator !== "=") return [value!];
  const parts: t.Node[] = [];
  for (let sum = value!; sum.type === "BinaryExpression" && sum.operator === "+"; sum = sum.left)
    parts.unshift(sum.right);
  return parts;
}

/** Text from elsewhere is taken to be whole: it closes what it opens. */
function afterUnknown(paths: Paths, stop: Stop | undefined): Paths {
  return join(paths.map((path) => writeValue(path, stop)));
}
