import type * as t from "@babel/types";
import {
  type CallNode,
  childrenOf,
  type FunctionNode,
  isFunction,
  isMember,
  keyOf,
  type MemberNode,
} from "../../parse/ast.ts";
import { hasSloppyArguments } from "../arguments.ts";
import { hasHole } from "../scope/code-shape.ts";
import type { Binding, Frame, Scope, Scopes } from "../scope/model.ts";
import type { TypeInputs } from "../types/expressions.ts";
import type { Types } from "../types/index.ts";
import { type CallSite, CallSites } from "./call-sites.ts";
import { CallFacts, Calls } from "./calls.ts";
import type { Cell, Value } from "./graph.ts";
import { Heap, type Key, NUMBER } from "./heap.ts";
import { connectOutside } from "./outside.ts";
import { Variables } from "./variables.ts";

type Keyed = MemberNode | t.ObjectProperty;

const MARKUP = /<\/?[a-z][^<>]*>|<[a-z]+\s|&(?:[a-z]+|#\d+);|^\s*javascript:/i;

/**
 * Works out which values each expression may hold, without regard to order: one abstract value for each place
 * that makes an object, with its properties kept apart. It may include values that never occur, and where there
 * are too many it says "unknown" (see `Graph`). Either costs only a needless check or `await`.
 */
export class Flow {
  readonly heap: Heap;
  readonly calls = new Map<t.Node, CallFacts>();
  readonly #scopes: Scopes;
  readonly #types: Types;
  readonly #calls: Calls;
  readonly #variables: Variables;
  readonly #sites: CallSites;
  readonly #cells = new Map<t.Node | Scope, Cell>();
  readonly #primitive: Cell;
  /** Whatever the page hands to the site's globals, which may hand it back at any time. */
  readonly #exchanged: Cell;
  /** For each object with a getter or a setter, the `this` of those. */
  readonly #accessors = new Map<Value, Cell>();
  #frame: Frame;

  constructor(inputs: TypeInputs, types: Types) {
    const { scopes } = inputs;
    const heap = (this.heap = new Heap(scopes));
    this.#scopes = scopes;
    this.#types = types;
    this.#calls = new Calls(heap);
    this.#frame = scopes.top;
    this.#primitive = heap.only(heap.primitive);
    const { exchanged, namespace } = connectOutside(heap, inputs);
    this.#exchanged = exchanged;
    this.#variables = new Variables(heap, namespace, inputs);
    this.#sites = new CallSites(heap, this.#calls, this.#variables, this.#exchanged, inputs);
    for (const frame of scopes.frames.values()) this.#visitFrame(frame);
    if (this.#accessors.size > 0) this.#inheritAccessors();
    heap.graph.solve();
  }

  /** No call shows what inherits a getter or a setter. */
  #inheritAccessors(): void {
    for (const heir of this.heap.made)
      this.heap.lookUp(heir, "__proto__").each((parent) => this.#accessors.get(parent)?.add(heir));
  }

  ofBinding(binding: Binding): Cell {
    return this.#variables.cellOf(binding);
  }

  /** What an expression may be; for a `with`'s scope, its object. */
  of(node: t.Node | Scope): Cell {
    return this.#cells.get(node) ?? ("bindings" in node ? this.#variables.cellOf(node) : this.#primitive);
  }

  /** Whether a function's `this` may need to be boxed, or replaced by the global object. */
  coercesThis(frame: Frame): boolean {
    return !frame.isStrict && this.heap.coercingThis.has(frame);
  }

  #visitFrame(frame: Frame): void {
    const { heap } = this;
    const { node } = frame;
    this.#frame = frame;
    if (node.type === "Program") return this.#visitChildren(node);
    const { parameters, all, result, value } = heap.cellsOf(frame);
    const list = heap.make("object", node);
    all.into(list.elements);
    node.params.forEach((target, i) =>
      this.#assign(
        target.type === "RestElement" ? target.argument : target,
        target.type === "RestElement" ? heap.only(list) : parameters[i],
      ),
    );
    const binding = frame.scope.bindings.get("arguments");
    if (binding?.kind === "arguments") {
      this.#variables.cellOf(binding).add(list);
      list.field("callee").add(value);
      const aliased = hasSloppyArguments(frame, this.#scopes)
        ? [...frame.scope.bindings.values()].filter(({ kind }) => kind === "parameter")
        : [];
      for (const parameter of aliased) list.elements.into(this.#variables.cellOf(parameter).into(list.elements));
    }
    if (node.body.type !== "BlockStatement") this.#visit(node.body).into(result);
    else this.#visit(node.body);
  }

  #visit(node: t.Node): Cell {
    const cell = this.#compute(node);
    if (cell !== this.#primitive) this.#cells.set(node, cell);
    return cell;
  }

  #visitChildren(node: t.Node): void {
    for (const child of childrenOf(node)) this.#visit(child);
  }

  #show(node: t.Node): Cell {
    const cell = this.#visit(node);
    return cell === this.#primitive ? cell : cell.into(this.heap.shown);
  }

  #compute(node: t.Node): Cell {
    const { heap } = this;
    switch (node.type) {
      case "Identifier":
        return this.#variables.read(node);
      case "MemberExpression":
      case "OptionalMemberExpression":
        if (this.#scopes.references.has(node)) return this.#variables.read(node);
        return heap.read(this.#visit(node.object), this.#visitKey(node));
      case "CallExpression":
      case "NewExpression":
      case "OptionalCallExpression":
        return this.#visitCall(node);
      case "NumericLiteral":
        return this.#primitive;
      case "StringLiteral":
        return MARKUP.test(node.value) ? heap.only(heap.make("markup", node)) : this.#primitive;
      case "NullLiteral":
        return heap.only(heap.nullish);
      case "RegExpLiteral":
        return heap.only(heap.make("regexp", node));
      case "ThisExpression": {
        const host = this.#scopes.hostOf(this.#frame);
        return host.node.type === "Program" ? heap.only(heap.global) : heap.cellsOf(host).self;
      }
      case "Super":
        return heap.read(heap.cellsOf(this.#scopes.hostOf(this.#frame)).self, "__proto__");
      case "ArrayExpression": {
        const array = heap.make("object", node);
        for (const element of node.elements) if (element) this.#visit(element).into(array.elements);
        return heap.only(array);
      }
      case "SpreadElement":
        return this.#iterate(this.#visit(node.argument));
      case "ObjectExpression": {
        const object = heap.make("object", node);
        for (const property of node.properties) this.#define(object, property);
        return heap.only(object);
      }
      case "ClassDeclaration":
      case "ClassExpression":
        return this.#visitClass(node);
      case "AssignmentExpression": {
        const isPlain = node.operator === "=" || /^(&&|\|\||\?\?)/.test(node.operator);
        const value =
          node.operator === "="
            ? this.#visit(node.right)
            : isPlain
              ? heap.union(this.#visit(node.left), this.#visit(node.right))
              : this.#join([node.left, node.right]);
        this.#assign(node.left, value, node.operator !== "=");
        return value;
      }
      case "UpdateExpression":
        this.#assign(node.argument, this.#primitive);
        return this.#primitive;
      case "BinaryExpression": {
        if (node.operator === "+") return this.#join([node.left, node.right]);
        this.#visitOperand(node.operator, node.left, node.right);
        this.#visitOperand(node.operator, node.right, node.left);
        return this.#primitive;
      }
      case "TemplateLiteral":
        return this.#join(node.expressions);
      case "TaggedTemplateExpression":
        return this.#invoke(
          node,
          node.tag,
          [heap.only(heap.native), ...node.quasi.expressions.map((part) => this.#visit(part))],
          undefined,
        );
      case "UnaryExpression":
        this.#visit(node.argument);
        return node.operator === "void" ? heap.only(heap.nullish) : this.#primitive;
      case "LogicalExpression":
        return heap.union(this.#visit(node.left), this.#visit(node.right));
      case "ConditionalExpression":
        this.#visit(node.test);
        return heap.union(this.#visit(node.consequent), this.#visit(node.alternate));
      case "SequenceExpression":
        return node.expressions.map((part) => this.#visit(part)).at(-1)!;
      case "AwaitExpression":
      case "YieldExpression":
        if (node.argument) this.#visit(node.argument).into(this.#exchanged);
        return this.#exchanged;
      case "VariableDeclarator":
        if (node.init) this.#assign(node.id, this.#visit(node.init));
        return this.#primitive;
      case "ForInStatement":
      case "ForOfStatement": {
        const source = this.#visit(node.right);
        const target = node.left.type === "VariableDeclaration" ? node.left.declarations[0].id : node.left;
        if (node.left.type === "VariableDeclaration") this.#visit(node.left);
        this.#assign(target, node.type === "ForInStatement" ? this.#primitive : this.#iterate(source));
        return this.#visit(node.body);
      }
      case "WithStatement":
        this.#visit(node.object).into(this.#variables.cellOf(this.#scopes.opened.get(node)!));
        return this.#visit(node.body);
      case "CatchClause":
        if (node.param) this.#assign(node.param, heap.thrown);
        return this.#visit(node.body);
      case "ThrowStatement":
        this.#visit(node.argument).into(heap.thrown);
        return this.#primitive;
      case "ReturnStatement":
        if (node.argument) this.#visit(node.argument).into(heap.cellsOf(this.#frame).result);
        return this.#primitive;
      case "ExpressionStatement": {
        const value = this.#visit(node.expression);
        if (this.#frame.node.type === "Program" && this.#frame.unit.kind !== "page")
          value.into(heap.cellsOf(this.#frame).result);
        if (this.#scopes.writes.has(this.#scopes.parents.get(node)!) && value !== this.#primitive)
          value.into(heap.shown);
        return this.#primitive;
      }
      default:
        if (this.#scopes.loads.has(node)) this.#factsOf(node).imports.push(String(this.#scopes.loads.get(node)));
        if (isFunction(node)) return this.#visitFunction(node);
        this.#visitChildren(node);
        return this.#primitive;
    }
  }

  /** A comparison may turn an object into text. */
  #visitOperand(operator: string, side: t.Node, other: t.Node): void {
    const otherType = operator === "==" || operator === "!=" ? this.#types.of(other) : undefined;
    if (otherType === "string" || otherType === "dynamic" || /^[<>]=?$/.test(operator)) this.#show(side);
    else this.#visit(side);
  }

  /** The string that the parts are joined into. */
  #join(parts: readonly t.Node[]): Cell {
    const cells = parts.map((part) => this.#show(part)).filter((cell) => cell !== this.#primitive);
    if (cells.length === 0) return this.#primitive;
    const result = this.heap.graph.cell().add(this.heap.primitive);
    for (const cell of cells) cell.each((value) => value.kind === "markup" && result.add(value));
    return result;
  }

  #iterate(source: Cell): Cell {
    const result = this.heap.read(source, NUMBER).add(this.heap.native);
    if (this.#scopes.syntax.has("YieldExpression")) this.#exchanged.into(result);
    return result;
  }

  #visitKey(node: Keyed): Key {
    if (node.computed) this.#show(isMember(node) ? node.property : node.key);
    return this.#keyOf(node);
  }

  #keyOf(node: Keyed): Key {
    const key = keyOf(node);
    if (key !== undefined) return hasHole(key) ? undefined : /^\d+$/.test(key) ? NUMBER : key;
    return this.#types.of(isMember(node) ? node.property : node.key) === "number" ? NUMBER : undefined;
  }

  #visitFunction(node: FunctionNode): Cell {
    const frame = this.#scopes.frames.get(node);
    if (!frame) return this.#primitive;
    const { value, result } = this.heap.cellsOf(frame);
    if (node.async || node.generator) this.#exchanged.into(result.into(this.#exchanged));
    if (this.#scopes.references.has(node)) this.#assign(node, this.heap.only(value));
    return this.heap.only(value);
  }

  #define(object: Value, member: t.Node): void {
    const { heap } = this;
    if (member.type === "SpreadElement") return void heap.contentsOf(this.#visit(member.argument)).into(object.unnamed);
    if (!("key" in member)) return void this.#visit(member);
    const key = this.#visitKey(member as t.ObjectProperty);
    const frame = this.#scopes.frames.get(member);
    if (frame && "kind" in member && (member.kind === "get" || member.kind === "set")) {
      const { self, result, parameters } = heap.cellsOf(frame);
      if (!this.#accessors.has(object)) this.#accessors.set(object, heap.graph.cell().add(object));
      this.#accessors.get(object)!.into(self);
      heap.write(heap.only(object), key, result);
      if (parameters[0]) heap.read(self, key).into(parameters[0]);
    } else if (frame || ("value" in member && member.value))
      heap.write(heap.only(object), key, this.#visit(frame ? member : ((member as t.ObjectProperty).value as t.Node)));
  }

  #visitClass(node: t.ClassDeclaration | t.ClassExpression): Cell {
    const { heap } = this;
    const own = node.body.body.find((member) => member.type === "ClassMethod" && member.kind === "constructor");
    // A class without a constructor gets a frame that is never emitted, so that `new` has something to call.
    const frame: Frame = own
      ? this.#scopes.frames.get(own)!
      : { ...this.#frame, node: { ...node.body, type: "Program", body: [] } as unknown as t.Program, usesThis: false };
    const { value, instance, all, self } = heap.cellsOf(frame);
    const prototype = value.field("prototype").values[0];
    if (node.superClass) {
      const parent = this.#visit(node.superClass).into(value.prototypes);
      heap.read(parent, "prototype").into(prototype.prototypes);
      this.#calls.invoke({
        facts: new CallFacts(node, frame),
        callee: parent,
        self: self.add(instance),
        args: [],
        rest: all,
        name: "Error",
        result: heap.graph.cell(),
      });
    }
    for (const member of node.body.body)
      if (member !== own) this.#define("static" in member && member.static ? value : prototype, member);
    if (node.id) this.#assign(node.id, heap.only(value));
    return heap.only(value);
  }

  #assign(target: t.Node, value: Cell, isVisited = false): void {
    const { heap } = this;
    if (isMember(target))
      return heap.write(
        isVisited ? this.of(target.object) : this.#visit(target.object),
        isVisited ? this.#keyOf(target) : this.#visitKey(target),
        value,
      );
    if (target.type === "AssignmentPattern")
      return this.#assign(target.left, heap.union(value, this.#visit(target.right)));
    if (target.type === "RestElement") {
      const rest = heap.make("object", target);
      value.into(rest.unnamed);
      return this.#assign(target.argument, heap.only(rest));
    }
    if (target.type === "ArrayPattern")
      return target.elements.forEach((element) => element && this.#assign(element, this.#iterate(value)));
    if (target.type === "ObjectPattern") {
      for (const property of target.properties) {
        if (property.type === "RestElement") this.#assign(property, heap.contentsOf(value));
        else this.#assign(property.value, heap.read(value, this.#visitKey(property)));
      }
      return;
    }
    this.#variables.write(target, value);
  }

  #visitCall(node: CallNode): Cell {
    const { heap } = this;
    const cells = node.arguments.map((argument) => this.#visit(argument));
    const code = this.#scopes.codeCalls.get(node);
    const frames = code ? (code.frame ? [code.frame] : []) : this.#scopes.executeCalls.get(node);
    if (frames) {
      const facts = this.#factsOf(node);
      for (const frame of frames) facts.callees.add(frame);
      return heap.union(...frames.map((frame) => heap.cellsOf(frame).result), ...cells);
    }
    const spread = node.arguments.findIndex(({ type }) => type === "SpreadElement");
    return spread < 0
      ? this.#invoke(node, node.callee, cells, undefined)
      : this.#invoke(node, node.callee, cells.slice(0, spread), heap.union(...cells.slice(spread)));
  }

  #invoke(node: t.Node, callee: t.Node, args: Cell[], rest: Cell | undefined): Cell {
    const called = this.#visit(callee);
    const member: CallSite["member"] = isMember(callee)
      ? { object: this.#receiverOf(callee), key: this.#keyOf(callee) }
      : undefined;
    return this.#sites.connect({ facts: this.#factsOf(node), callee, called, member, args, rest });
  }

  #receiverOf({ object }: MemberNode): Cell {
    return object.type === "Super" ? this.heap.cellsOf(this.#scopes.hostOf(this.#frame)).self : this.of(object);
  }

  #factsOf(node: t.Node): CallFacts {
    const facts = new CallFacts(node, this.#frame);
    this.calls.set(node, facts);
    return facts;
  }
}
