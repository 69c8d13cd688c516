import type * as t from "@babel/types";
import { type CallNode, isMember, keyOf } from "../../parse/ast.ts";
import { providerOf } from "../storage.ts";
import { shapeOf } from "./expressions.ts";
import type { Guesses } from "./guesses.ts";
import { isMade, type Made } from "./made.ts";
import { type Outline, outlineOf } from "./methods.ts";
import { isMethod, type Type } from "./type.ts";

const RESULTS: Record<string, Type | undefined> = {
  "JSON.stringify": "string",
  "String.fromCharCode": "string",
  "atp.cookie": "string",
  "Date.now": "number",
  "Date.parse": "number",
  "Date.UTC": "number",
  "Array.isArray": "boolean",
};

/** What calls do with their arguments, and what they give. */
export class GuessedCalls {
  readonly #guesses: Guesses;

  constructor(guesses: Guesses) {
    this.#guesses = guesses;
  }

  follow(node: CallNode): void {
    const guesses = this.#guesses;
    const { callee, arguments: args } = node;
    const target = guesses.of(callee);
    const owner = isMember(callee) ? guesses.of(callee.object) : undefined;
    if (isMade(target, "function")) return this.#pass(target, args);
    if (isMade(owner, "function") && keyOf(callee) === "call") return this.#pass(owner, args.slice(1));
    if (this.#pathOf(callee) === "Array.from" && args[1])
      return this.#callBack(args[1], [guesses.itemOf(args[0]), "number"]);
    const outline = outlineOf(owner, keyOf(callee));
    args.forEach((argument, i) => {
      const takes = outline?.takes[outline.isVariadic ? 0 : i];
      if (takes === "replacer")
        this.#callBack(
          argument,
          Array.from({ length: countGroups(args[0]) }, () => "string"),
        );
      else if (takes && isMade(owner)) this.#give(owner, takes, argument);
    });
  }

  #give(owner: Made, takes: string, argument: t.Node): void {
    const guesses = this.#guesses;
    const { solver } = guesses;
    const items = owner.slot("T");
    if (argument.type === "SpreadElement") solver.store(items, guesses.itemOf(argument.argument));
    else if (takes === "T" || takes === "K") guesses.put(owner.slot(takes), argument);
    else if (takes === "each") this.#callBack(argument, [solver.read(items), "number", owner]);
    else if (takes === "order") this.#callBack(argument, [solver.read(items), solver.read(items)]);
    else if (takes === "T[]") {
      const more = guesses.of(argument);
      if (isMade(more, "Array")) solver.join(items, more.slot("T"));
      else solver.store(items, more);
    }
  }

  #pass(target: Made, args: readonly t.Node[]): void {
    const spread = args.findIndex(({ type }) => type === "SpreadElement");
    (spread < 0 ? args : args.slice(0, spread)).forEach((each, i) => this.#guesses.put(target.slot(i), each));
    if (spread >= 0) return;
    const { root } = target;
    root.fewest = Math.min(root.fewest, args.length);
    root.most = Math.max(root.most, args.length);
  }

  #callBack(node: t.Node, given: readonly (Type | undefined)[]): void {
    const target = this.#guesses.of(node);
    if (isMade(target, "function")) given.forEach((type, i) => this.#guesses.solver.store(target.slot(i), type));
  }

  resultOf(node: CallNode): Type | undefined {
    const guesses = this.#guesses;
    const { certain, solver } = guesses;
    const { callee, arguments: args } = node;
    const path = this.#pathOf(callee);
    const target = guesses.of(callee);
    if (node.type === "NewExpression") {
      if (isMade(target, "function")) return guesses.instanceOf(target);
      if (path === "Object" && args.length === 0) return guesses.madeAt(node, "object");
      if (path === "Map" || path === "Set") return guesses.madeAt(node, path);
      if (path === "Array") return guesses.listAt(node, args.length > 1 ? guesses.of(args[0]) : undefined);
      return guesses.fromCertain(certain.of(node), node);
    }
    if (isMade(target, "function")) return solver.read(target.slot("result"));
    if (Object.hasOwn(RESULTS, path)) return RESULTS[path];
    if (path.startsWith("Math.")) return "number";
    if (path === "Object.keys") return guesses.listAt(node, "string");
    if (path === "Array.from" && args[0])
      return guesses.listAt(node, args[1] ? this.#resultOfCallback(args[1]) : guesses.itemOf(args[0]));
    const { site } = certain.inputs;
    if (providerOf(path, site) === "globals") return site.globals.exports.get(path)!.returns;
    const owner = isMember(callee) ? guesses.of(callee.object) : undefined;
    const key = keyOf(callee) ?? "";
    const outline = outlineOf(owner, key);
    if (outline) return this.#resultOfMethod(node, owner!, outline);
    const member = shapeOf(owner)?.members[key];
    return guesses.fromCertain(isMethod(member) ? certain.resolve(member.returns) : certain.of(node), node);
  }

  #resultOfMethod(node: CallNode, owner: Type, { gives }: Outline): Type | undefined {
    const guesses = this.#guesses;
    const [first] = node.arguments;
    if (gives === "this") return owner;
    if (gives === "T!") return guesses.solver.read((owner as Made).slot("T"));
    if (gives.startsWith("string[]")) return guesses.listAt(node, "string");
    if (gives[0] !== "U") return gives as Type;
    const each = first && this.#resultOfCallback(first);
    return guesses.listAt(node, gives === "U" && isMade(each, "Array") ? guesses.solver.read(each.slot("T")) : each);
  }

  #resultOfCallback(node: t.Node): Type | undefined {
    const target = this.#guesses.of(node);
    return isMade(target, "function") ? this.#guesses.solver.read(target.slot("result")) : undefined;
  }

  /** `Object.keys` or `Map`, for a callee that the page does not define. */
  #pathOf(callee: t.Node): string {
    const { scopes } = this.#guesses.certain.inputs;
    const root = scopes.freeName(isMember(callee) ? callee.object : callee);
    return root === undefined ? "" : isMember(callee) ? `${root}.${keyOf(callee)}` : root;
  }
}

/** The whole match counts as one. */
function countGroups(pattern: t.Node): number {
  const bare = pattern.type === "RegExpLiteral" ? pattern.pattern.replace(/\\.|\[(?:\\.|[^\]])*\]/g, "") : "";
  return bare.split(/\((?!\?)/).length;
}
