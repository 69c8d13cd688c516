import type * as t from "@babel/types";
import type { Frame } from "../scope/model.ts";
import { type Cell, Graph, Value, type ValueKind } from "./graph.ts";
import { CALLED_IMPLICITLY, INHERITED } from "./natives.ts";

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

/** The page's objects, and what reading and writing their properties does. */
export class Heap {
  readonly graph = new Graph();
  readonly made: Value[] = [];
  readonly primitive = new Value(this.graph, "primitive");
  readonly nullish = new Value(this.graph, "nullish");
  readonly native = new Value(this.graph, "native");
  readonly builtIn = new Value(this.graph, "built-in");
  readonly blocking = new Value(this.graph, "blocking");
  readonly global = new Value(this.graph, "global");
  /** Values that are made into text. */
  readonly shown = this.graph.cell();
  readonly thrown = this.graph.cell().add(this.native);
  readonly #frames = new Map<Frame, FrameCells>();
  readonly #implicitKeys: string[];

  /** `keys` are the property names that the page mentions. */
  constructor(keys: ReadonlySet<string>) {
    this.#implicitKeys = CALLED_IMPLICITLY.filter((key) => keys.has(key));
    this.shown.each((value) => value.elements.into(this.shown));
    for (const value of [this.primitive, this.native, this.global]) this.#callImplicitly(value);
  }

  /** A cell that holds just this value. Shared, so nothing may be added to it. */
  only(value: Value): Cell {
    return (value.alone ??= this.graph.cell().add(value));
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
      prototype.field("constructor").add(value);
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
    const owner = value.isPrimitive ? this.primitive : value;
    const known = owner.lookUps?.get(key);
    if (known) return known;
    const result = this.graph.cell();
    (owner.lookUps ??= new Map()).set(key, result);
    this.#readOwn(owner, key, result);
    // Whatever the page adds to any built-in may be inherited by anything.
    this.#readOwn(this.builtIn, key, result);
    owner.prototypes.each((prototype) => this.lookUp(prototype, key).into(result));
    const isOurs = owner.kind === "object" || owner.kind === "function";
    if (!isOurs || key === undefined || (key !== NUMBER && INHERITED.has(key))) result.add(this.native);
    const isShared =
      owner.kind === "built-in"
        ? typeof key !== "string" || !/^[A-Z_\d]+$|^\$|^(length|name)$/.test(key)
        : key === "constructor" && (!isOurs || owner.node?.type !== "FunctionDeclaration");
    if (isShared || key === "__proto__" || (owner.kind === "global" && key === undefined)) result.add(this.builtIn);
    if (key === "__proto__") owner.prototypes.into(result);
    if (owner.kind === "function" && (key === undefined || key === "name" || key === "toString" || key === "toSource"))
      this.shown.add(owner);
    return result;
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
    object.each((owner) => {
      if (owner.isPrimitive) return;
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

  #callImplicitly(value: Value): void {
    for (const key of this.#implicitKeys) {
      const methods =
        value.kind === "function" ? this.union(value.field(key), this.builtIn.field(key)) : this.lookUp(value, key);
      methods.each(({ frame }) => frame && this.cellsOf(frame).self.add(value));
    }
  }
}
