import type * as t from "@babel/types";
import { type CallNode, isAtpCall, shapeOf } from "../parse/ast.ts";
import { isAmong, join, keyOfPath, type Path, type Paths, type Stop, unsure, writeText, writeValue } from "./paths.ts";
import { replayStores } from "./replay.ts";
import type { Names } from "./trace/names.ts";
import { originsOf } from "./trace/origins.ts";

/** Told of each expression on the way, with where it is written. True keeps the walk out of it. */
export type Watcher = (node: t.Node, paths: Paths, isOpaque: boolean, call: CallNode | undefined) => boolean;

const MOST_DEPTH = 60;
/** A page that prints a growing variable again and again would take quadratic time. Past this, its places are found as it runs. */
const MOST_STORES = 30_000;

/** Follows the browser through text that is written unescaped: `atp.print(open + "<script>")`. */
export class Printed {
  readonly #names: Names;
  readonly #watch: Watcher | undefined;
  readonly #results = new Map<t.Node, Map<string, Paths>>();
  readonly #isPlain = new Map<object, boolean>();
  #depth = 0;
  #stores = 0;

  constructor(names: Names, watch?: Watcher) {
    this.#names = names;
    this.#watch = watch;
  }

  /** `call` is the call of the function that `node` is in, if that is known. */
  follow(node: t.Node, from: Paths, call?: CallNode, stop?: Stop): Paths {
    if (node.type === "StringLiteral") return join(from.map((path) => writeText(path, node.value, stop)));
    const step = (paths: Paths, part: t.Node): Paths => this.follow(part, paths, call, stop);
    const isOpaque = !this.#canEnter(node);
    if (this.#watch?.(node, from, isOpaque, call)) return afterUnknown(from, stop);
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
    if (!this.#isPlain.has(stores))
      this.#isPlain.set(
        stores,
        stores.every(({ value, key }) => value && !key),
      );
    return (parameter >= 0 || stores.length > 0) && this.#isPlain.get(stores)!;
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
    this.#stores += stores.length - 1;
    if (stores.length > 1 && this.#stores > MOST_STORES) return unsure(from);
    const given = seesParameter ? names.argumentsFor(names.variableOf(id), call) : [];
    const start = join(...given.map((each) => this.follow(each, from, undefined, stop)));
    const write = (value: t.Node, paths: Paths): Paths => this.follow(value, paths, call, stop);
    const paths = replayStores(id, stores, names, { from, start, write });
    return paths.length > 0 ? paths : afterUnknown(from, stop);
  }
}

/** Text from elsewhere is taken to be whole: it closes what it opens. */
function afterUnknown(paths: Paths, stop: Stop | undefined): Paths {
  return join(paths.map((path) => writeValue(path, stop)));
}
