import type * as t from "@babel/types";
import type { Family } from "../../families/family.ts";
import {
  type CallNode,
  childrenOf,
  type FunctionNode,
  isFunction,
  isMember,
  keyOf,
  type MemberNode,
} from "../../parse/ast.ts";
import { hasSloppyArguments } from "../functions.ts";
import { hasHole } from "../scope/code-shape.ts";
import type { Binding, Frame, Scope, Scopes } from "../scope/model.ts";
import { providerOf } from "../storage.ts";
import type { TypeInputs, Types } from "../types/index.ts";
import { isMethod } from "../types/type.ts";
import { CallFacts, Calls } from "./calls.ts";
import type { Cell, Value } from "./graph.ts";
import { Heap, type Key, NUMBER } from "./heap.ts";

type Keyed = MemberNode | t.ObjectProperty;

const MARKUP = /<\/?[a-z][^<>]*>|<[a-z]+\s|&(?:[a-z]+|#\d+);|^\s*javascript:/i;

/**
 * Works out which values each expression may hold, without regard to order: one abstract value for each place
 * that makes an object, with its properties kept apart. It may include values that never occur, and that costs
 * only a needless check or `await`.
 */
export class Flow {
  readonly heap: Heap;
  readonly calls = new Map<t.Node, CallFacts>();
  readonly #inputs: TypeInputs;
  readonly #scopes: Scopes;
  readonly #types: Types;
  readonly #calls: Calls;
  readonly #cells = new Map<t.Node | Binding | Scope, Cell>();
  readonly #primitive: Cell;
  /** Whatever the page hands to the site's globals, which may hand it back at any time. */
  readonly #exchanged: Cell;
  #frame: Frame;

  constructor(inputs: TypeInputs, types: Types) {
    const { scopes, links, site } = inputs;
    const heap = (this.heap = new Heap(scopes.keys));
    this.#inputs = inputs;
    this.#scopes = scopes;
    this.#types = types;
    this.#calls = new Calls(heap);
    this.#frame = scopes.top;
    this.#primitive = heap.only(heap.primitive);
    this.#exchanged = heap.graph.cell().add(heap.native);
    this.#exchanged.each((value) => {
      if (value.kind !== "native") value.contents.into(this.#exchanged);
      if (value.frame) this.#calls.handOver(value.frame, this.#exchanged);
    });

    const waiting = [...links.families.flatMap(waitingMethodsOf), ...site.globals.waitingMethods];
    for (const name of waiting) heap.native.field(name).add(heap.blocking);
    for (const { name, waits } of links.constructors) if (waits) heap.native.field(name).add(heap.blocking);
    if (!links.atpMembers)
      for (const frame of scopes.executed.values()) heap.native.field("execute").add(heap.cellsOf(frame).value);
    if (scopes.needsGlobalObject)
      for (const [name, { waits }] of site.globals.exports) if (waits) heap.global.field(name).add(heap.blocking);

    for (const binding of scopes.bindings) this.#seed(binding);
    for (const frame of scopes.frames.values()) this.#visitFrame(frame);
    heap.graph.solve();
  }

  /** What an expression may be; for a `with`'s scope, its object. */
  of(node: t.Node | Scope): Cell {
    return this.#cells.get(node) ?? this.#primitive;
  }

  /** Whether a function's `this` may need to be boxed, or replaced by the global object. */
  coercesThis(frame: Frame): boolean {
    return !frame.isStrict && this.#calls.coercingThis.has(frame);
  }

  #cell(owner: Binding | Scope): Cell {
    let cell = this.#cells.get(owner);
    if (cell) return cell;
    const isProperty = this.#scopes.needsGlobalObject && "references" in owner && owner.scope.kind === "global";
    cell = isProperty ? this.heap.global.field(owner.name) : this.heap.graph.cell();
    if (isProperty) this.heap.global.unnamed.into(cell);
    if (owner.kind === "eval-vars") cell.add(this.heap.make("object"));
    this.#cells.set(owner, cell);
    return cell;
  }

  #seed(binding: Binding): void {
    const { heap } = this;
    const { name, hoisted } = binding;
    const cell = this.#cell(binding);
    const declared = hoisted && this.#scopes.frames.get(hoisted);
    if (declared) cell.add(heap.cellsOf(declared).value);
    else if (binding.kind === "var" && !binding.isWritten) cell.add(heap.nullish);
    const provider = binding.scope.kind === "global" && !hoisted && providerOf(name, this.#inputs.site);
    if (name === "undefined") cell.add(heap.nullish);
    else if (provider === "built-in")
      cell.add(
        name === "globalThis" ? heap.global : name === "NaN" || name === "Infinity" ? heap.primitive : heap.builtIn,
      );
    else if (provider) cell.add(provider === "runtime" ? heap.builtIn : heap.native);
    if (provider === "globals" && this.#inputs.site.globals.exports.get(name)!.waits) cell.add(heap.blocking);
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
      this.#cell(binding).add(list);
      list.field("callee").add(value);
      const aliased = hasSloppyArguments(frame, this.#scopes)
        ? [...frame.scope.bindings.values()].filter(({ kind }) => kind === "parameter")
        : [];
      for (const parameter of aliased) list.elements.into(this.#cell(parameter).into(list.elements));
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
        return this.#readName(node);
      case "MemberExpression":
      case "OptionalMemberExpression":
        if (this.#scopes.references.has(node)) return this.#readName(node);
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
        this.#visit(node.object).into(this.#cell(this.#scopes.opened.get(node)!));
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
    if (this.#scopes.syntax.has("yield")) this.#exchanged.into(result);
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
      // It may be inherited, and no call shows by what.
      const run = (): void =>
        heap.made.forEach((value) =>
          heap.lookUp(value, "__proto__").each((parent) => parent === object && self.add(value)),
        );
      heap.graph.later({ run });
      self.add(object);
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

  /** The variables and objects in which a name may be found. */
  #placesOf(node: t.Node): { variables: Cell[]; objects: Cell[]; key: Key } {
    const reference = this.#scopes.references.get(node);
    if (reference)
      return {
        variables: [this.#cell(reference.binding)],
        objects: reference.withs.map((scope) => this.#cell(scope)),
        key: reference.binding.name,
      };
    const layers = this.#scopes.computedNames.get(node)?.layers;
    if (!layers)
      return {
        variables: this.#scopes.declared.has(node) ? [this.#cell(this.#scopes.declared.get(node)!)] : [],
        objects: [],
        key: undefined,
      };
    return {
      variables: layers.flatMap((layer) => (Array.isArray(layer) ? layer.map((binding) => this.#cell(binding)) : [])),
      objects: [
        this.heap.only(this.heap.global),
        ...layers.flatMap((layer) => (Array.isArray(layer) ? [] : [this.#cell(layer)])),
      ],
      key: undefined,
    };
  }

  #readName(node: t.Node): Cell {
    const reference = this.#scopes.references.get(node);
    if (reference?.withs.length === 0) return this.#cell(reference.binding);
    const { variables, objects, key } = this.#placesOf(node);
    if (objects.length === 0 && variables.length === 1) return variables[0];
    const result = this.heap.union(...variables, ...objects.map((object) => this.heap.read(object, key)));
    // A computed name may be dotted.
    if (key === undefined) this.heap.read(result, undefined).into(result);
    return result;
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
    const { variables, objects, key } = this.#placesOf(target);
    for (const variable of variables) value.into(variable);
    for (const object of objects) heap.write(object, key, value);
    if (key === undefined && objects.length > 0) heap.write(this.#readName(target), undefined, value);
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

  #factsOf(node: t.Node): CallFacts {
    const facts = new CallFacts(node, this.#frame);
    this.calls.set(node, facts);
    return facts;
  }

  #invoke(node: t.Node, calleeNode: t.Node, args: Cell[], rest: Cell | undefined): Cell {
    const { heap } = this;
    const callee = this.#visit(calleeNode);
    const result = heap.graph.cell();
    const reference = this.#scopes.references.get(calleeNode);
    const provider =
      reference?.binding.scope.kind === "global" && !reference.binding.hoisted
        ? providerOf(reference.binding.name, this.#inputs.site)
        : undefined;
    const key = isMember(calleeNode)
      ? this.#keyOf(calleeNode)
      : provider || reference?.withs.length
        ? reference!.binding.name
        : undefined;
    const facts = this.#factsOf(node);
    const name = typeof key === "string" ? key : undefined;
    const isNew = node.type === "NewExpression";
    const invoke = (called: Cell, self: Cell | undefined, isSelfGiven = false): void =>
      this.#calls.invoke({ facts, callee: called, self, args, rest, name, isNew, isSelfGiven, result });
    if (provider === "globals" || (isMember(calleeNode) && this.#isFromGlobals(calleeNode.object))) {
      for (const argument of rest ? [...args, rest] : args) argument.into(this.#exchanged);
      this.#exchanged.into(result);
    }
    if (isMember(calleeNode)) {
      const self =
        calleeNode.object.type === "Super"
          ? heap.cellsOf(this.#scopes.hostOf(this.#frame)).self
          : this.of(calleeNode.object);
      invoke(callee, self);
    } else if (reference?.withs.length) {
      invoke(this.#cell(reference.binding), undefined);
      for (const scope of reference.withs) {
        const self = this.#cell(scope);
        invoke(heap.read(self, key), scope.kind === "with" ? self : undefined);
      }
    } else if (this.#scopes.computedNames.has(calleeNode)) invoke(callee, heap.union(callee).add(heap.nullish), true);
    else if (calleeNode.type === "Super") for (const argument of args) argument.into(heap.cellsOf(this.#frame).all);
    else invoke(callee, undefined);
    return result;
  }

  #isFromGlobals(node: t.Node): boolean {
    return isMember(node)
      ? this.#isFromGlobals(node.object)
      : this.#inputs.site.globals.exports.has(this.#scopes.freeName(node) ?? "");
  }
}

function waitingMethodsOf({ types }: Family): string[] {
  return Object.values(types).flatMap(({ members }) =>
    Object.keys(members).filter((name) => isMethod(members[name]) && members[name].waits),
  );
}
