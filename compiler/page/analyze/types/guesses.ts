import type * as t from "@babel/types";
import { childrenOf, type FunctionNode, isForEach, isFunction, keyOf } from "../../parse/ast.ts";
import type { CallNode, MemberNode } from "../../parse/ast.ts";
import type { Binding, Frame } from "../scope/model.ts";
import { DATE, REGEXP, REQUEST } from "./built-in.ts";
import { shapeOf } from "./expressions.ts";
import { GuessedCalls } from "./guessed-calls.ts";
import { alwaysLeaves, type Types } from "./index.ts";
import { readType, tagsOf } from "./jsdoc.ts";
import { arrayOf, isMade, Made, Slot, Solver } from "./made.ts";
import { isCount } from "./methods.ts";
import { nameAt } from "./name-at.ts";
import { isMethod, isPrimitive, type Type } from "./type.ts";
import { isAtOdds, suggestedByUses } from "./uses.ts";

/**
 * The likely type of each variable, property and result: what flows into it, leaving aside `null` and values of which
 * nothing is known. A guess may be wrong, so it is only ever written as an annotation. No code depends on one.
 */
export class Guesses {
  readonly certain: Types;
  readonly solver = new Solver();
  /** Values that are not what a JSDoc comment says. */
  readonly contradictions = new Map<t.Node, { stated: Type; found: Type }>();
  readonly #calls = new GuessedCalls(this);
  readonly #slots = new Map<Binding | t.Node, Slot>();
  readonly #made = new Map<t.Node, Made>();

  constructor(certain: Types) {
    this.certain = certain;
    const { scopes } = certain.inputs;
    const { solver } = this;
    for (const frame of scopes.frames.values()) if (isFunction(frame.node)) this.#follow(frame, frame.node);
    for (const binding of scopes.bindings) this.#followVariable(binding);
    for (const node of scopes.members) solver.add(() => this.#followMember(node));
    for (const node of scopes.calls.keys()) solver.add(() => this.#calls.follow(node));
    solver.settle();
    for (const binding of scopes.bindings) {
      const slot = this.slotOf(binding);
      if (slot.type === undefined) solver.store(slot, suggestedByUses(binding, certain));
    }
    solver.settle();
    for (const binding of scopes.bindings) {
      if (binding.hoisted || (certain.ofBinding(binding) !== "dynamic" && !isMade(this.slotOf(binding).type))) continue;
      solver.add(() => {
        const type = solver.read(this.slotOf(binding));
        if (type && type !== "dynamic" && binding.references.some(({ node }) => isAtOdds(node, type, this)))
          solver.store(this.slotOf(binding), "dynamic");
      });
    }
    solver.settle();
  }

  slotOf(owner: Binding | t.Node): Slot {
    let slot = this.#slots.get(owner);
    if (!slot) this.#slots.set(owner, (slot = new Slot()));
    return slot.root;
  }

  /** What one place in the script makes. */
  madeAt(node: t.Node, kind: Made["kind"]): Made {
    let made = this.#made.get(node);
    if (!made) {
      this.#made.set(node, (made = new Made(kind)));
      if (kind === "object") made.name = nameAt(node, this.certain);
    }
    return made.root;
  }

  /** What a function makes when it is called with `new`. */
  instanceOf(callee: Made): Type | undefined {
    const slot = callee.slot("new");
    if (!slot.type) {
      const [{ node }] = callee.frames;
      const instance = new Made("object");
      instance.name = ("id" in node && node.id?.name) || nameAt(node, this.certain);
      instance.isInstance = true;
      this.solver.store(slot, instance);
      this.solver.store(callee.slot("this"), instance);
    }
    return this.solver.read(slot);
  }

  /** Notes that the value of `node` goes into a slot. */
  put(slot: Slot, node: t.Node, found = this.of(node)): void {
    const { isStated, type: stated } = slot.root;
    if (isStated && isPrimitive(stated) && isPrimitive(found) && found !== stated && this.certain.of(node) === found)
      this.contradictions.set(node, { stated, found });
    this.solver.store(slot, found === "void" ? "dynamic" : found);
  }

  of(node: t.Node): Type | undefined {
    const { certain, solver } = this;
    const { scopes } = certain.inputs;
    const known = certain.of(node);
    if (isPrimitive(known) || known === "null" || known === DATE || known === REGEXP) return known;
    const reference = scopes.references.get(node);
    if (reference) return reference.withs.length > 0 ? undefined : solver.read(this.slotOf(reference.binding));
    switch (node.type) {
      case "ThisExpression": {
        const host = scopes.hostOf(scopes.frameOf(node)).node;
        return host.type === "Program" ? undefined : solver.read(this.madeAt(host, "function").slot("this"));
      }
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        return this.madeAt(node, "function");
      case "ArrayExpression":
      case "ObjectExpression":
        return this.#ofLiteral(node);
      case "MemberExpression":
      case "OptionalMemberExpression":
        return this.#ofMember(node);
      case "CallExpression":
      case "OptionalCallExpression":
      case "NewExpression":
        return this.#calls.resultOf(node as CallNode);
      case "ConditionalExpression":
        return this.#ofEither(node, node.consequent, node.alternate);
      case "LogicalExpression":
        return node.operator === "&&" ? this.of(node.right) : this.#ofEither(node, node.left, node.right);
      case "SequenceExpression":
        return this.of(node.expressions.at(-1)!);
      case "AssignmentExpression":
        if (node.operator === "+=") return this.#ofSum(node.left, node.right);
        return node.operator === "=" ? this.of(node.right) : "dynamic";
      case "BinaryExpression":
        return node.operator === "+" ? this.#ofSum(node.left, node.right) : "dynamic";
      default:
        return node.type === "UnaryExpression" && node.operator === "void" ? "null" : "dynamic";
    }
  }

  #follow(frame: Frame, node: FunctionNode): void {
    const { scopes } = this.certain.inputs;
    const { solver } = this;
    const made = this.madeAt(node, "function");
    made.frames.add(frame);
    const tags = tagsOf(node, frame.unit, scopes);
    node.params.forEach((parameter, i) => {
      if (parameter.type !== "Identifier") return solver.store(made.slot(i), "dynamic");
      const slot = this.slotOf(scopes.declared.get(parameter)!);
      made.slots.set(String(i), slot);
      this.#state(slot, tags.find(({ tag, name }) => tag === "param" && name === parameter.name)?.type);
    });
    const result = made.slot("result");
    const values = node.body.type === "BlockStatement" ? frame.returns.map(({ argument }) => argument) : [node.body];
    const isWhole = node.body.type !== "BlockStatement" || (alwaysLeaves(node.body) && values.every(Boolean));
    if (node.async || node.generator) solver.store(result, "dynamic");
    else if (!values.some(Boolean)) solver.store(result, "void");
    else if (!isWhole) solver.store(result, "dynamic");
    else {
      this.#state(result, tags.find(({ tag }) => tag === "returns")?.type);
      for (const value of values) solver.add(() => this.put(result, value!));
    }
  }

  #state(slot: Slot, written: string | undefined): void {
    if (written === undefined) return;
    const { scopes, site } = this.certain.inputs;
    const named = (name: string): Type | undefined => {
      const own = scopes.top.scope.bindings.get(name)?.hoisted;
      if (own && scopes.frames.has(own)) return this.instanceOf(this.madeAt(own, "function"));
      return site.families.some(({ types }) => Object.hasOwn(types, name)) ? this.certain.resolve(name) : undefined;
    };
    // In a step, since a constructor that it names may not have been met yet.
    this.solver.add(() => {
      const type = slot.root.isStated ? undefined : readType(written, named);
      if (!type) return;
      Object.assign(slot.root, { type, isStated: true });
      this.solver.wake(slot.root.readers);
    });
  }

  #followVariable(binding: Binding): void {
    const { certain, solver } = this;
    const { scopes } = certain.inputs;
    const slot = this.slotOf(binding);
    const { hoisted, id } = binding;
    if (hoisted && scopes.frames.has(hoisted)) solver.store(slot, this.madeAt(hoisted, "function"));
    const lexical = id && scopes.parents.get(id);
    for (const declarator of lexical?.type === "VariableDeclarator" ? [lexical] : binding.declarators.slice(0, 1)) {
      const tags = tagsOf(declarator, scopes.frameOf(declarator).unit, scopes);
      this.#state(slot, tags.find(({ tag }) => tag === "type")?.type);
    }
    if (lexical?.type === "VariableDeclarator") solver.add(() => this.#followWrite(slot, id!));
    for (const { node, access } of binding.references)
      if (access === "write" || access === "update") solver.add(() => this.#followWrite(slot, node));
  }

  #followWrite(slot: Slot, target: t.Node): void {
    const { parents } = this.certain.inputs.scopes;
    const parent = parents.get(target)!;
    if (parent.type === "VariableDeclarator" && parent.init) return this.put(slot, parent.init);
    if (parent.type === "AssignmentExpression") return this.put(slot, parent.operator === "=" ? parent.right : parent);
    if (parent.type === "UpdateExpression") return this.put(slot, parent);
    const loop = parent.type === "VariableDeclarator" ? parents.get(parents.get(parent)!)! : parent;
    if (!isForEach(loop)) return this.solver.store(slot, parent.type === "VariableDeclarator" ? undefined : "dynamic");
    this.solver.store(slot, loop.type === "ForInStatement" ? "string" : this.itemOf(loop.right));
  }

  /** What `for...of` would give. */
  itemOf(node: t.Node): Type | undefined {
    const list = this.of(node);
    if (isMade(list, "Array") || isMade(list, "Set")) return this.solver.read(list.slot("T"));
    return list === "string" ? list : undefined;
  }

  #followMember(node: MemberNode): void {
    const owner = this.of(node.object);
    if (!isMade(owner)) return;
    const access = this.certain.inputs.scopes.accessOf(node);
    const isWrite = access === "write" || access === "update";
    const slot = this.#slotIn(owner, node);
    if (owner.kind === "object") this.#noteUse(owner, node, isWrite);
    if (!slot || !isWrite) return;
    this.#followWrite(slot, node);
    this.#adopt(owner, slot);
  }

  #noteUse(owner: Made, node: MemberNode, isWrite: boolean): void {
    const isNamed = keyOf(node) !== undefined;
    owner.uses.add(isNamed ? "named" : isWrite ? "computed write" : "computed read");
    if (isNamed && !owner.isTable) return;
    for (const [, slot] of owner.properties) this.solver.store(owner.slot("T"), this.solver.read(slot));
  }

  /** A function that is kept in an object gets that for its `this`. */
  #adopt(owner: Made, slot: Slot): void {
    const value = this.solver.read(slot);
    if (owner.kind === "object" && isMade(value, "function")) this.solver.store(value.slot("this"), owner);
  }

  #slotIn(owner: Made, node: MemberNode): Slot | undefined {
    const key = keyOf(node);
    if (owner.kind === "function" && key === "prototype") return (this.instanceOf(owner), owner.slot("new"));
    if (owner.kind === "object" || owner.kind === "function") return owner.slot(key === undefined ? "T" : `.${key}`);
    return owner.kind === "Array" && key === undefined ? owner.slot("T") : undefined;
  }

  #ofMember(node: MemberNode): Type | undefined {
    const key = keyOf(node);
    const known = this.certain.of(node.object);
    if (known === REQUEST) return key === "variables" ? this.listAt(node, "string") : "string";
    const owner = typeof known === "object" && !known.isBuiltIn ? known : this.of(node.object);
    if (isCount(owner, key)) return "number";
    if (isMade(owner)) {
      const slot = this.#slotIn(owner, node);
      return slot && this.solver.read(slot);
    }
    const shape = shapeOf(owner);
    const name = key ?? String((node.property as t.NumericLiteral).value);
    const member = [shape?.likely, shape?.members].find((all) => all && Object.hasOwn(all, name))?.[name];
    const reference = member ?? (shape?.isBuiltIn ? undefined : shape?.index);
    if (reference === undefined || isMethod(reference)) return undefined;
    return this.fromCertain(this.certain.resolve(reference), node);
  }

  /** A type that is declared elsewhere, as a guess. */
  fromCertain(type: Type, node: t.Node): Type | undefined {
    if (type === "dynamic") return undefined;
    if (type === this.certain.resolve("Array")) return this.madeAt(node, "Array");
    return type === "opaque" || (typeof type === "object" && type.annotation === "") ? "dynamic" : type;
  }

  listAt(node: t.Node, item: Type | undefined): Made {
    if (!this.#made.has(node)) this.#made.set(node, arrayOf(undefined));
    this.solver.store(this.#made.get(node)!.slot("T"), item === "void" ? "dynamic" : item);
    return this.#made.get(node)!.root;
  }

  #ofLiteral(node: t.ArrayExpression | t.ObjectExpression): Type {
    if (node.type === "ObjectExpression" && !isPlainLiteral(node)) return "dynamic";
    const isNew = !this.#made.has(node);
    const made = this.madeAt(node, node.type === "ArrayExpression" ? "Array" : "object");
    for (const part of isNew ? childrenOf(node) : []) {
      const slot = made.slot(part.type === "ObjectProperty" ? `.${keyOf(part)}` : "T");
      this.solver.add(() => {
        if (part.type === "SpreadElement") return this.solver.store(slot, this.itemOf(part.argument));
        this.put(slot, part.type === "ObjectProperty" ? part.value : part);
        this.#adopt(made.root, slot);
      });
    }
    return made;
  }

  #ofEither(node: t.Node, a: t.Node, b: t.Node): Type | undefined {
    const slot = this.slotOf(node);
    this.put(slot, a);
    this.put(slot, b);
    return this.solver.read(slot);
  }

  #ofSum(a: t.Node, b: t.Node): Type | undefined {
    const types = [this.of(b), this.of(a)];
    if (types.includes("string")) return "string";
    if (types.some((type) => type !== undefined && type !== "number")) return "dynamic";
    return types.includes(undefined) ? undefined : "number";
  }
}

/** Whether it has only properties with names of their own. */
export function isPlainLiteral({ properties }: t.ObjectExpression): boolean {
  const keys = properties.map((each) => (each.type === "ObjectProperty" && !each.computed ? keyOf(each) : undefined));
  return keys.every((key) => key !== undefined && key !== "__proto__") && new Set(keys).size === keys.length;
}
