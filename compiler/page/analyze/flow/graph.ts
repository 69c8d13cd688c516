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
  /** The heap's memory of the cell that holds just this value, and of what reading each key gives. */
  alone: Cell | undefined;
  lookUps: Map<unknown, Cell> | undefined;
  readonly #graph: Graph;
  // Most values never get a property, so these are made on need.
  #fields: Map<string, Cell> | undefined;
  #elements: Cell | undefined;
  #unnamed: Cell | undefined;
  #contents: Cell | undefined;
  #prototypes: Cell | undefined;

  constructor(graph: Graph, kind: ValueKind, node?: t.Node) {
    this.#graph = graph;
    this.kind = kind;
    this.node = node;
  }

  /** Stored under a number. */
  get elements(): Cell {
    if (!this.#elements) this.unnamed.into((this.#elements = this.#graph.cell()));
    return this.#elements;
  }

  /** Stored under a computed name, which may be any. */
  get unnamed(): Cell {
    return (this.#unnamed ??= this.#graph.cell());
  }

  /** Stored under any name or number. */
  get contents(): Cell {
    if (!this.#contents) {
      this.elements.into((this.#contents = this.#graph.cell()));
      for (const cell of this.#fields?.values() ?? []) cell.into(this.#contents);
    }
    return this.#contents;
  }

  get prototypes(): Cell {
    return (this.#prototypes ??= this.#graph.cell());
  }

  field(key: string): Cell {
    let cell = this.#fields?.get(key);
    if (cell) return cell;
    (this.#fields ??= new Map()).set(key, (cell = this.#graph.cell()));
    return this.#contents ? cell.into(this.#contents) : cell;
  }

  /** What has been stored under that name so far. */
  valuesAt(key: string): readonly Value[] {
    return this.#fields?.get(key)?.values ?? [];
  }

  get isPrimitive(): boolean {
    return this.kind === "primitive" || this.kind === "nullish" || this.kind === "markup";
  }
}

/** Up to this length, searching a list beats keeping a set beside it. */
const SHORT = 12;

/** The values that an expression, variable or property may hold. It only grows. */
export class Cell {
  values: Value[] = NONE;
  /** One literal is enough to point at, and pages have thousands. */
  markup: Value | undefined;
  readonly #graph: Graph;
  #listeners: ((value: Value) => void)[] = NONE;
  #targets: Cell[] = NONE;
  /** The values and targets again, once either list is long. */
  #index: Set<Value | Cell> | undefined;
  /** How many of the values have been passed on. */
  #told = 0;

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  add(value: Value): this {
    if (this.holds(value) || (value.kind === "markup" && this.markup)) return this;
    if (value.kind === "markup") this.markup = value;
    this.values = this.#extend(this.values, value);
    this.#graph.later(this);
    return this;
  }

  /** Whatever this holds, `target` holds too. */
  into(target: Cell): this {
    if (target === this || (this.#index ? this.#index.has(target) : this.#targets.includes(target))) return this;
    this.#targets = this.#extend(this.#targets, target);
    for (let i = 0; i < this.#told; i++) target.add(this.values[i]);
    return this;
  }

  /** Calls `listener` once for each value, now and to come. */
  each(listener: (value: Value) => void): void {
    this.#listeners = extended(this.#listeners, listener);
    for (let i = 0, count = this.#told; i < count; i++) listener(this.values[i]);
  }

  holds(value: Value): boolean {
    return this.#index ? this.#index.has(value) : this.values.includes(value);
  }

  has(kind: ValueKind): boolean {
    for (const value of this.values) if (value.kind === kind) return true;
    return false;
  }

  /** Passes on the next value that was added. */
  run(): void {
    const value = this.values[this.#told++];
    for (let i = 0, count = this.#listeners.length; i < count; i++) this.#listeners[i](value);
    for (let i = 0; i < this.#targets.length; i++) this.#targets[i].add(value);
  }

  #extend<T extends Value | Cell>(list: T[], item: T): T[] {
    if (list.length === SHORT) this.#index ??= new Set([...this.values, ...this.#targets]);
    this.#index?.add(item);
    return extended(list, item);
  }
}

/** Shared by all empty lists: a page has thousands. */
const NONE: never[] = [];

function extended<T>(list: T[], item: T): T[] {
  if (list === NONE) return [item];
  list.push(item);
  return list;
}

/** Carries values along from cell to cell until nothing changes. */
export class Graph {
  #queue: { run(): void }[] = [];

  cell(): Cell {
    return new Cell(this);
  }

  later(step: { run(): void }): void {
    this.#queue.push(step);
  }

  solve(): void {
    while (this.#queue.length > 0) {
      const steps = this.#queue;
      this.#queue = [];
      for (const step of steps) step.run();
    }
  }
}
