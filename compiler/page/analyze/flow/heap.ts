import type * as t from "@babel/types";
import type { Frame, Scopes } from "../scope/model.ts";
import { type Cell, Graph, Value, type ValueKind } from "./graph.ts";
import { BUILT_IN_OBJECTS, CALLED_IMPLICITLY, INHERITED } from "./natives.ts";

/** A property's name; `NUMBER` for any number; undefined for anything at all. */
export type Key = string | typeof NUMBER | undefined;
export const NUMBER: unique symbol = Symbol("number");

/** What flows in and out of one function. */
export interface FrameCells {
  value: Value;
  parameters: Cell[];
  /** Every argument, for `arguments` and rest parameters. */
  all: Cell;
  self: Cell;
  result: Cell;
  /** What `new` makes of it. */
  instance: Value;
}

/** The budget. A page of the usual kind takes a few steps for each node of its script. */
const STEPS = 100_000;
const STEPS_PER_NODE = 40;

/** The page's objects, and what reading and writing their properties does. */
export class Heap {
  readonly graph: Graph;
  readonly made: Value[] = [];
  readonly primitive: Value;
  readonly nullish: Value;
  readonly native: Value;
  /** What a computed key finds that the page never stored, such as `__proto__`. */
  readonly inherited: Value;
  /** A built-in that the page names, or its prototype. It also holds what the page adds to any built-in. */
  readonly builtIn: Value;
  /** One that is reached from a value, as by `constructor`. Its escape is left to the run-time guard. */
  readonly reached: Value;
  readonly blocking: Value;
  readonly global: Value;
  /** Values that are made into text. */
  readonly shown: Cell;
  readonly thrown: Cell;
  /** Sloppy functions that may get a `this` which is no object. */
  readonly coercingThis = new Set<Frame>();
  readonly #frames = new Map<Frame, FrameCells>();
  readonly #methods = new Map<string, Value>();
  readonly #implicitKeys: string[];

  constructor({ keys, parents }: Scopes) {
    const graph = (this.graph = new Graph(STEPS + STEPS_PER_NODE * parents.size, (value) => this.#letOut(value)));
    this.primitive = new Value(graph, "primitive");
    this.nullish = new Value(graph, "nullish");
    this.native = new Value(graph, "native");
    this.inherited = new Value(graph, "native");
    this.builtIn = new Value(graph, "built-in");
    this.reached = new Value(graph, "built-in");
    this.blocking = new Value(graph, "blocking");
    this.global = new Value(graph, "global");
    this.shown = graph.cell(Infinity);
    this.thrown = graph.cell().add(this.native);
    this.#implicitKeys = CALLED_IMPLICITLY.filter((key) => keys.has(key));
    this.shown.each((value) => value.elements.into(this.shown));
    for (const value of [this.primitive, this.native]) this.#callImplicitly(value);
  }

  /** A cell that holds just this value. Shared, so nothing may be added to it. */
  only(value: Value): Cell {
    return (value.alone ??= this.graph.cell(Infinity).add(value));
  }

  union(...cells: Cell[]): Cell {
    const result = this.graph.cell();
    for (const cell of cells) cell.into(result);
    return result;
  }

  make(kind: ValueKind, node?: t.Node): Value {
    const value = new Value(this.graph, kind, node);
    if (kind !== "markup") this.made.push(value);
    if (kind !== "markup" && this.#implicitKeys.length > 0)
      this.graph.later({ run: () => this.#callImplicitly(value) });
    return value;
  }

  cellsOf(frame: Frame): FrameCells {
    let cells = this.#frames.get(frame);
    if (!cells) {
      const { graph } = this;
      const value = this.make("function", frame.node);
      value.frame = frame;
      const prototype = this.make("object", frame.node);
      const instance = this.make("object", frame.node);
      if (frame.usesThis) prototype.field("constructor").add(value);
      // Else a library's every function that blocks would escape by way of a prototype that nothing uses.
      else prototype.members = new Map([["constructor", value]]);
      value.field("prototype").add(prototype).into(instance.prototypes);
      const parameters = "params" in frame.node ? frame.node.params.map(() => graph.cell()) : [];
      this.#frames.set(
        frame,
        (cells = { value, instance, parameters, all: graph.cell(), self: graph.cell(), result: graph.cell() }),
      );
    }
    return cells;
  }

  read(object: Cell, key: Key): Cell {
    const result = this.graph.cell();
    object.each((value) => this.lookUp(value, key).into(result));
    return result;
  }

  lookUp(value: Value, key: Key): Cell {
    const { graph } = this;
    const isLost = value.isOpaque || (value.isCounted && graph.givesUpOn(value));
    if (isLost && value.isCounted) graph.escape(value);
    const owner = isLost ? graph.unknown : value.isPrimitive ? this.primitive : value;
    const known = owner.lookUps?.get(key);
    if (known) return known;
    const result = graph.cell();
    (owner.lookUps ??= new Map()).set(key, result);
    // It may be the global object, as in `root.Array.prototype`.
    if (isLost)
      return typeof key === "string" && BUILT_IN_OBJECTS.has(key)
        ? result.add(owner).add(this.builtIn)
        : result.add(owner);
    this.#readOwn(this.#storeOf(owner), key, result);
    // Whatever the page adds to any built-in may be inherited by anything, but is not looked for on `atp` or a cursor.
    if (owner.kind !== "native" || !owner.members || owner === this.native) this.#readOwn(this.builtIn, key, result);
    for (const [name, member] of owner.members ?? [])
      if (name === key || (key === undefined && owner !== this.native)) result.add(member);
    // A long chain of prototypes would run the stack out.
    owner.prototypes.each((prototype) => graph.later({ run: () => this.lookUp(prototype, key).into(result) }));
    const given = this.#givenBy(owner, key);
    if (given) result.add(given);
    if (key === "__proto__") owner.prototypes.into(result);
    if (owner.kind === "function" && (key === undefined || key === "name" || key === "toString" || key === "toSource"))
      this.shown.add(owner);
    return result;
  }

  /** What the engine or the runtime may have under that key. */
  #givenBy(owner: Value, key: Key): Value | undefined {
    const isOurs = owner.kind === "object" || owner.kind === "function";
    if (key === "__proto__" || (key === "prototype" && owner.makes)) return this.reached;
    if (owner.kind === "built-in") {
      if (typeof key !== "string" || key === "constructor") return this.reached;
      if (key === "prototype") return owner;
      return /^[A-Z_\d]+$|^\$|^(length|name)$/.test(key) ? this.native : this.method(key);
    }
    if (key === undefined || (key === "prototype" && owner === this.inherited)) return this.inherited;
    if (key === "constructor") return isOurs && owner.node?.type === "FunctionDeclaration" ? this.native : this.reached;
    if (key === NUMBER) return isOurs ? undefined : this.native;
    if (isOurs) return INHERITED.has(key) && key !== "prototype" ? this.native : undefined;
    return owner.members?.has(key) && owner !== this.native ? undefined : this.native;
  }

  /** So that `var slice = Array.prototype.slice` is still known by its name. */
  method(name: string): Value {
    if (!this.#methods.has(name))
      this.#methods.set(name, Object.assign(new Value(this.graph, "built-in"), { name, isCounted: true }));
    return this.#methods.get(name)!;
  }

  /** The value under which what the page stores on `owner` is kept. */
  #storeOf(owner: Value): Value {
    return owner.kind === "built-in" ? this.builtIn : owner === this.inherited ? this.native : owner;
  }

  #readOwn(owner: Value, key: Key, result: Cell): void {
    if (key === undefined) owner.contents.into(result);
    else if (key === NUMBER) owner.elements.into(result);
    else {
      owner.field(key).into(result);
      owner.unnamed.into(result);
    }
  }

  write(object: Cell, key: Key, value: Cell): void {
    object.each((target) => {
      if (target.isPrimitive) return;
      const owner = this.#storeOf(target);
      value.into(
        key === undefined
          ? owner.unnamed
          : key === NUMBER
            ? owner.elements
            : key === "__proto__"
              ? owner.prototypes
              : owner.field(key),
      );
    });
  }

  /** Everything that the values hold themselves, under any key. */
  contentsOf(object: Cell): Cell {
    const result = this.graph.cell();
    object.each((value) => value.contents.into(result));
    return result;
  }

  /** Lets code that we cannot see call a function with anything in `bag`. */
  handOver(frame: Frame, bag: Cell): void {
    const { parameters, all, self, result } = this.cellsOf(frame);
    for (const cell of [...parameters, all]) bag.into(cell);
    bag.each((value) => value.isPrimitive || self.add(value));
    if (frame.usesThis) this.coercingThis.add(frame);
    result.into(bag);
  }

  /** Lets other code call a function by the name of its variable. Unlike one that escapes, it is called by no other. */
  publish(frame: Frame): void {
    const { value } = this.cellsOf(frame);
    if (value.isOpen) return;
    value.open();
    this.handOver(frame, this.graph.outside);
  }

  #letOut(value: Value): void {
    const { graph } = this;
    if (value.kind !== "built-in") this.#storeOf(value).open();
    else if (value === this.builtIn) value.open();
    if (value.frame) this.handOver(value.frame, graph.outside);
    if (value.makes) graph.escape(value.makes);
    for (const member of value.members?.values() ?? []) if (member.makes) graph.escape(member);
    for (const cell of Object.values(value.target ?? {})) cell.into(graph.outside);
  }

  #callImplicitly(value: Value): void {
    for (const key of this.#implicitKeys) {
      const methods =
        value.kind === "function" ? this.union(value.field(key), this.builtIn.field(key)) : this.lookUp(value, key);
      methods.each(({ frame }) => frame && this.cellsOf(frame).self.add(value));
    }
  }
}
