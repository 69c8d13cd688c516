import type * as t from "@babel/types";
import type { Method, TypeReference } from "../../family.ts";
import { Notes } from "../../notes.ts";
import { type CallNode, type FunctionNode, isFunction, isMember, keyOf, type MemberNode } from "../../parse/ast.ts";
import { hasSloppyArguments } from "../arguments.ts";
import { namedCallee } from "../functions.ts";
import { hasHole } from "../scope/code-shape.ts";
import type { Binding, Frame } from "../scope/model.ts";
import { providerOf } from "../storage.ts";
import { ARRAY } from "./built-in.ts";
import { Expressions, type Subject } from "./expressions.ts";
import { Guesses } from "./guesses.ts";
import { alwaysLeaves, type Types } from "./index.ts";
import { arrayOf, isMade, type Made } from "./made.ts";
import { isCount, type Outline, outlineOf } from "./methods.ts";
import { isPrimitive, type Signature, type Type } from "./type.ts";

const TEXTS = arrayOf("string");
const byPart = new Notes<Types, Declared>();

export function declaredTypes(certain: Types): Declared {
  if (!byPart.has(certain)) byPart.set(certain, new Declared(certain));
  return byPart.get(certain)!;
}

/** The types that a module is annotated with, and what TypeScript then makes of each expression. Casts are placed by these. */
export class Declared extends Expressions {
  /** Absent where the site asks for certain types alone. */
  readonly guesses: Guesses | undefined;
  readonly #certain: Types;
  readonly #bindings = new Map<Binding, Type>();

  constructor(certain: Types) {
    super(certain.inputs);
    this.#certain = certain;
    this.guesses = certain.inputs.site.hasCertainTypes ? undefined : new Guesses(certain);
  }

  ofBinding(binding: Binding): Type {
    let type = this.#bindings.get(binding);
    if (!type) {
      const known = this.#certain.ofBinding(binding);
      const slot =
        (known === "dynamic" || known === ARRAY) && this.#isAnnotated(binding) && this.guesses?.slotOf(binding);
      type = slot && (slot.type || known !== ARRAY) ? slot.settled : known;
      this.#bindings.set(binding, (type = type === "void" ? "dynamic" : type));
    }
    return type;
  }

  ofResult(frame: Frame): Type {
    const { node, returns } = frame;
    const known = this.#certain.ofResult(frame);
    const made = this.functionOf(frame);
    if (!made || (known !== "dynamic" && known !== ARRAY)) return known;
    const { body } = node as FunctionNode;
    const type = made.slot("result").settled;
    if (type === "void" || body.type !== "BlockStatement") return type;
    return alwaysLeaves(body) && returns.every(({ argument }) => argument) ? type : "dynamic";
  }

  ofThis(frame: Frame): Type {
    const type = this.functionOf(frame)?.slot("this").settled;
    return isMade(type, "object") ? type : "dynamic";
  }

  /** The type of a plain function as a value. */
  functionOf({ node }: Frame): Made | undefined {
    const isPlain = isFunction(node) && !("key" in node) && !node.async && !node.generator;
    return isPlain ? this.guesses?.madeAt(node, "function") : undefined;
  }

  /** Whether the parameter is declared with a `?`. */
  isOptional(frame: Frame, index: number): boolean {
    const { params } = frame.node as FunctionNode;
    return index >= (this.functionOf(frame)?.fewest ?? Infinity) && params.every(({ type }) => type === "Identifier");
  }

  /** Whether TypeScript takes the node, as it stands, for a value of that type. */
  canStandFor(node: t.Node, wanted: Type): boolean {
    const frame = this.#frameOf(node);
    if (frame && isMade(wanted, "function")) {
      const given = Array.from({ length: arityOf(wanted) }, (_, i) => wanted.slot(i).settled);
      return this.functionOf(frame) === wanted && this.#takes(frame, given);
    }
    return node.type !== "ArrayExpression" && isAssignable(this.of(node), wanted);
  }

  override memberOf(node: MemberNode): TypeReference | Method | undefined {
    const owner = this.of(node.object);
    const key = keyOf(node);
    if (!this.guesses || hasHole(key ?? "")) return isMade(owner) ? undefined : super.memberOf(node);
    if (node.object.type === "ArrayExpression")
      return key === "join" && node.object.elements.length > 0 ? this.#method(node, TEXTS) : undefined;
    if (outlineOf(owner, key)) return this.#method(node, owner);
    if (isMade(owner)) {
      const member = this.#memberOfMade(node, owner);
      // One that is not called as its type says is reached by a cast.
      const isMiscalled = this.scopes.isCallee(node) && member !== "dynamic" && !this.#signature(node, member);
      return isMiscalled ? undefined : (member as TypeReference | undefined);
    }
    const name = key ?? String((node.property as t.NumericLiteral).value);
    const isColumn = typeof owner === "object" && owner.index === "opaque" && Object.hasOwn(owner.likely ?? {}, name);
    return isColumn ? owner.likely![name] : super.memberOf(node);
  }

  #memberOfMade(node: MemberNode, owner: Made): Type | undefined {
    const key = keyOf(node);
    const access = this.scopes.accessOf(node);
    if (isCount(owner, key)) return owner.kind === "Array" || access === "read" ? "number" : undefined;
    if (owner.kind === "Array") {
      const index = key === undefined ? this.of(node.property) : undefined;
      return index === "number" || index === "dynamic" ? owner.slot("T").settled : undefined;
    }
    if (owner.kind !== "object" || (key !== undefined && key in Object.prototype)) return undefined;
    if (owner.isTable) return owner.slot("T").settled;
    const isSpelt = !node.computed || node.property.type === "StringLiteral";
    return !isSpelt || access === "delete" ? undefined : owner.slots.get(`.${key}`)?.settled;
  }

  #method(node: MemberNode, owner: Type): Signature | undefined {
    const outline = outlineOf(owner, keyOf(node))!;
    const { takes, required, isVariadic, gives } = outline;
    if (!this.fits(node, { parameters: takes, required, isVariadic, returns: gives })) return undefined;
    const args = (this.scopes.parents.get(node) as CallNode).arguments;
    const parameters = args.map((argument, i) => this.#parameter(owner, takes[isVariadic ? 0 : i], argument));
    if (parameters.includes(undefined)) return undefined;
    const returns = this.#result(owner, outline, args[0]) as TypeReference;
    return {
      parameters: parameters as TypeReference[],
      required: 0,
      isVariadic,
      returns,
      mayLack: gives.endsWith("!"),
    };
  }

  /** Undefined for a callback that TypeScript would refuse. */
  #parameter(owner: Type, takes: string, argument: t.Node): Type | string | undefined {
    const item = isMade(owner) ? owner.slot("T").settled : "string";
    const frame = this.#frameOf(argument);
    switch (takes) {
      case "T":
      case "t":
        return item;
      case "K":
        return (owner as Made).slot("K").settled;
      case "T[]":
        return isMade(item, "Array") || item === "dynamic" ? "opaque" : this.of(argument) === item ? item : owner;
      case "each":
        return frame && this.#takes(frame, [item, "number", owner]) ? "dynamic" : undefined;
      case "order":
        return frame && this.#takes(frame, [item, item]) && this.#gives(frame, "number") ? "dynamic" : undefined;
      case "replacer": {
        const given = Array.from({ length: 12 }, (_, i): Type => (i === 0 ? "string" : "dynamic"));
        return frame && this.#takes(frame, given) && this.#gives(frame, "string") ? "dynamic" : "string";
      }
      default:
        return takes;
    }
  }

  #result(owner: Type, { gives }: Outline, first: t.Node | undefined): Type {
    if (gives === "this") return owner;
    if (gives === "T!") return (owner as Made).slot("T").settled;
    if (gives.startsWith("string[]")) return TEXTS;
    if (gives[0] !== "U") return gives as Type;
    const each = this.ofResult(this.#frameOf(first!)!);
    if (each === "void" || each === ARRAY) return "opaque";
    return gives === "U" && isMade(each, "Array") ? each : arrayOf(each);
  }

  #takes(frame: Frame, given: readonly Type[]): boolean {
    const { params } = frame.node as FunctionNode;
    const takesOne = (parameter: t.Node, i: number): boolean =>
      parameter.type === "Identifier" &&
      (i < given.length
        ? isAssignable(given[i], this.ofBinding(this.scopes.declared.get(parameter)!))
        : this.isOptional(frame, i));
    return this.functionOf(frame) !== undefined && params.every(takesOne);
  }

  #gives(frame: Frame, type: Type): boolean {
    return isAssignable(this.ofResult(frame), type);
  }

  #frameOf(node: t.Node): Frame | undefined {
    return isFunction(node) ? this.scopes.frames.get(node) : namedCallee(node, this.scopes);
  }

  override signatureOf(node: CallNode): Signature | undefined {
    if (node.type === "NewExpression")
      return this.#isError(node.callee)
        ? { parameters: ["string"], required: 0, isVariadic: false, returns: "opaque" }
        : undefined;
    const callee = this.of(node.callee);
    return isMade(callee, "function") ? this.#signature(node.callee, callee) : super.signatureOf(node);
  }

  #signature(node: t.Node, callee: Type | undefined): Signature | undefined {
    if (!isMade(callee, "function")) return undefined;
    const parameters = Array.from({ length: arityOf(callee) }, (_, i) => callee.slot(i).settled as TypeReference);
    const required = Math.min(callee.fewest, parameters.length);
    const signature = {
      parameters,
      required,
      isVariadic: false,
      returns: callee.slot("result").settled as TypeReference,
    };
    return this.fits(node, signature) ? signature : undefined;
  }

  protected override findLoose(binding: Binding): boolean {
    const isFollowed = ({ node, withs }: Binding["references"][number]): boolean => {
      const parent = this.scopes.parents.get(node)!;
      if (withs.length > 0) return false;
      if (binding.name === "Date" && keyOf(parent) === "now" && this.scopes.isCallee(parent))
        return (this.scopes.parents.get(parent) as CallNode).arguments.length === 0;
      if (parent.type !== "NewExpression" || parent.callee !== node) return false;
      const isPlain = parent.arguments.every(({ type }) => type !== "SpreadElement");
      return isPlain && parent.arguments.length <= (binding.name === "Date" ? 0 : 1);
    };
    const isKnown = this.guesses && /^(Date|(Type|Range|Syntax)?Error)$/.test(binding.name);
    return isKnown ? !binding.references.every(isFollowed) : super.findLoose(binding);
  }

  #isError(callee: t.Node): boolean {
    return (this.builtInName(callee) ?? "").endsWith("Error") && this.of(callee) !== "dynamic";
  }

  protected read(subject: Subject): Type {
    if (!("references" in subject)) return this.ofResult(subject);
    const type = this.ofBinding(subject);
    const isBuiltIn =
      this.inputs.storage.get(subject) === "provided" && providerOf(subject.name, this.inputs.site) === "built-in";
    return type === "dynamic" && isBuiltIn && !this.isLoose(subject) ? "opaque" : type;
  }

  protected override compute(node: t.Node): Type | undefined {
    if (node.type !== "ThisExpression") return super.compute(node);
    const host = this.scopes.hostOf(this.scopes.frameOf(node));
    for (let at: t.Node = node; at !== host.node; at = this.scopes.parents.get(at)!)
      if (at.type === "ClassBody") return "dynamic";
    return this.ofThis(host);
  }

  protected override ofEither(a: t.Node, b: t.Node): Type | undefined {
    return isMade(this.of(a)) && this.of(a) === this.of(b) ? this.of(a) : super.ofEither(a, b);
  }

  protected override ofCall(node: t.CallExpression): Type | undefined {
    const { callee } = node;
    const { site } = this.inputs;
    if (isMade(this.of(callee), "function")) {
      const signature = this.signatureOf(node);
      return signature ? this.resolve(signature.returns) : "dynamic";
    }
    if (isMember(callee) && this.builtInName(callee.object) === "Date" && this.of(callee.object) !== "dynamic")
      return "number";
    const name = this.scopes.freeName(callee) ?? "";
    const returns = this.guesses && this.of(callee) === "opaque" && site.globals.exports.get(name)?.returns;
    return returns || super.ofCall(node);
  }

  protected override ofNew(node: t.NewExpression): Type {
    return this.#isError(node.callee) ? "opaque" : this.#certain.of(node);
  }

  /** Whether the variable is declared in a way that takes any annotation. */
  #isAnnotated(binding: Binding): boolean {
    const { kind, name, scope, declarators, id } = binding;
    const { storage, site } = this.inputs;
    const { references, parents, frames } = this.scopes;
    if (!/^(local|implicit)$/.test(storage.get(binding)!) || binding.hoisted || binding.isReachedByName) return false;
    if (kind === "lexical") return Boolean((parents.get(id!) as t.VariableDeclarator | undefined)?.init);
    if (kind === "arguments" || (scope.kind === "global" && providerOf(name, site))) return false;
    if (kind !== "parameter")
      return declarators.every(
        (each) => each.id.type === "Identifier" && (references.get(each.id)?.binding ?? binding) === binding,
      );
    const frame = frames.get(scope.node)!;
    const own = (frame.node as FunctionNode).params.filter((each) => each.type === "Identifier" && each.name === name);
    return (
      own.length === 1 &&
      declarators.length === 0 &&
      !!this.functionOf(frame) &&
      !hasSloppyArguments(frame, this.scopes)
    );
  }
}

/** How many parameters the type of a function has. */
export function arityOf({ frames, most }: Made): number {
  return Math.max(most, ...[...frames].map(({ node }) => (node as FunctionNode).params.length));
}

export function isAssignable(from: Type, to: Type, depth = 0): boolean {
  if (from === to || from === "dynamic" || to === "dynamic") return true;
  const [a, b] = [from, to].map((type) =>
    type === ARRAY ? "dynamic" : isMade(type, "Array") && type.slot("T").settled,
  );
  if (a && b) return depth < 4 && isAssignable(a, b, depth + 1);
  return (
    !isPrimitive(from) &&
    typeof from === "object" &&
    typeof to === "object" &&
    from.annotation !== "" &&
    from.annotation === to.annotation
  );
}
