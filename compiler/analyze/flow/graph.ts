import type * as t from "@babel/types";
import type { Frame } from "../scope/model.ts";

export type ValueKind =
  /** Made by the page at one place in its text. */
  | "object"
  | "function"
  | "regexp"
  | "primitive"
  | "nullish"
  /** A string that holds, or was joined from, a literal with markup in it. */
  | "markup"
  /** Anything that a built-in or one of our objects gives out. */
  | "native"
  /** An object that all requests share, such as `String.prototype`. */
  | "built-in"
  /** A function of ours, or of the site's globals, that may return a promise. */
  | "blocking"
  /** The result of `bind`. */
  | "bound"
  | "global";

/** All the values that one place in the page can make. */
export class Value {
  readonly kind: ValueKind;
  readonly node: t.Node | undefined;
  frame: Frame | undefined;
  /** Of a bound function: what it calls, and with what. */
  target: { callee: Cell; self: Cell; args: Cell } | undefined;
  readonly #graph: Graph;
  readonly fields = new Map<string, Cell>();
  /** Stored under a number. */
  readonly elements: Cell;
  /** Stored under a computed name, which may be any. */
  readonly unnamed: Cell;
  /** Stored under any name or number. */
  readonly contents: Cell;
  readonly prototypes: Cell;

  constructor(graph: Graph, kind: ValueKind, node?: t.Node) {
    this.#graph = graph;
    this.kind = kind;
    this.node = node;
    this.contents = graph.cell();
    this.elements = graph.cell().into(this.contents);
    this.unnamed = graph.cell().into(this.elements);
    this.prototypes = graph.cell();
  }

  field(key: string): Cell {
    let cell = this.fields.get(key);
    if (!cell) this.fields.set(key, (cell = this.#graph.cell().into(this.contents)));
    return cell;
  }

  get isPrimitive(): boolean {
    return this.kind === "primitive" || this.kind === "nullish" || this.kind === "markup";
  }
}

/** The values that an expression, variable or property may hold. It only grows. */
export class Cell {
  readonly values = new Set<Value>();
  readonly #graph: Graph;
  #listeners: ((value: Value) => void)[] | undefined;
  #targets: Set<Cell> | undefined;
  /** One literal is enough to point at, and pages have thousands. */
  markup: Value | undefined;
  /** Values that the listeners have been told of. */
  readonly #told: Value[] = [];

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  add(value: Value): this {
    if (this.values.has(value) || (value.kind === "markup" && this.markup)) return this;
    if (value.kind === "markup") this.markup = value;
    this.values.add(value);
    this.#graph.later(() => {
      const count = this.#listeners?.length ?? 0;
      this.#told.push(value);
      for (let i = 0; i < count; i++) this.#listeners![i](value);
      if (this.#targets) for (const target of this.#targets) target.add(value);
    });
    return this;
  }

  /** Whatever this holds, `target` holds too. */
  into(target: Cell): this {
    if (target === this || this.#targets?.has(target)) return this;
    (this.#targets ??= new Set()).add(target);
    for (const value of this.#told) target.add(value);
    return this;
  }

  /** Calls `listener` once for each value, now and to come. */
  each(listener: (value: Value) => void): void {
    (this.#listeners ??= []).push(listener);
    for (let i = 0, count = this.#told.length; i < count; i++) listener(this.#told[i]);
  }

  has(...kinds: ValueKind[]): boolean {
    for (const { kind } of this.values) if (kinds.includes(kind)) return true;
    return false;
  }
}

/** Carries values along from cell to cell until nothing changes. */
export class Graph {
  #queue: (() => void)[] = [];

  cell(): Cell {
    return new Cell(this);
  }

  later(step: () => void): void {
    this.#queue.push(step);
  }

  solve(): void {
    while (this.#queue.length > 0) {
      const steps = this.#queue;
      this.#queue = [];
      for (const step of steps) step();
    }
  }
}
