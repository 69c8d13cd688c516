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
  /** One of our objects, or what a built-in gives out. */
  | "native"
  /** An object that all requests share, such as `String.prototype`. */
  | "built-in"
  /** A function of ours, or of the site's globals, that may return a promise. */
  | "blocking"
  /** The result of `bind`. */
  | "bound"
  | "global"
  /** Anything that has escaped, here or in another part of the page. */
  | "unknown";

/** All the values that one place in the page can make. */
export class Value {
  readonly kind: ValueKind;
  readonly node: t.Node | undefined;
  frame: Frame | undefined;
  /** Of a built-in's method, its name. Of an unknown value, the library function that it is. */
  name: string | undefined;
  /** Of a bound function: what it calls, and with what. */
  target: { callee: Cell; self: Cell; args: Cell } | undefined;
  /** Of one of our constructors: what it makes. */
  makes: Value | undefined;
  /** What it has from the start. Unlike its fields, these do not escape with it. */
  members: Map<string, Value> | undefined;
  /** The heap's memory of the cell that holds just this value, and of what reading each key gives. */
  alone: Cell | undefined;
  lookUps: Map<unknown, Cell> | undefined;
  /** There may be any number of such values, so a cell follows only so many. */
  isCounted: boolean;
  /** Code that we do not follow may read and write its properties. */
  isOpen = false;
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
    this.isCounted = kind === "object" || kind === "function" || kind === "regexp" || kind === "bound";
  }

  /** Nothing is known of its properties. */
  get isOpaque(): boolean {
    return this.kind === "unknown" || this.kind === "global";
  }

  /** Stored under a number. */
  get elements(): Cell {
    if (this.isOpaque) return this.#graph.outside;
    if (!this.#elements) this.unnamed.into((this.#elements = this.#property()));
    return this.#elements;
  }

  /** Stored under a computed name, which may be any. */
  get unnamed(): Cell {
    return this.isOpaque ? this.#graph.outside : (this.#unnamed ??= this.#property());
  }

  /** Stored under any name or number. */
  get contents(): Cell {
    if (this.isOpaque) return this.#graph.outside;
    if (!this.#contents) {
      this.elements.into((this.#contents = this.#graph.cell()));
      for (const cell of this.#fields?.values() ?? []) cell.into(this.#contents);
    }
    return this.#contents;
  }

  get prototypes(): Cell {
    return this.isOpaque ? this.#graph.outside : (this.#prototypes ??= this.#graph.cell());
  }

  field(key: string): Cell {
    if (this.isOpaque) return this.#graph.outside;
    let cell = this.#fields?.get(key);
    if (cell) return cell;
    (this.#fields ??= new Map()).set(key, (cell = this.#property()));
    return this.#contents ? cell.into(this.#contents) : cell;
  }

  /** What has been stored under that name so far. */
  valuesAt(key: string): readonly Value[] {
    return this.#fields?.get(key)?.values ?? [];
  }

  get isPrimitive(): boolean {
    return this.kind === "primitive" || this.kind === "nullish" || this.kind === "markup";
  }

  open(): void {
    if (this.isOpen || this.isOpaque) return;
    this.isOpen = true;
    for (const cell of [...(this.#fields?.values() ?? []), this.#elements, this.#unnamed]) cell?.share();
    this.prototypes.into(this.#graph.outside);
  }

  #property(): Cell {
    return this.isOpen ? this.#graph.cell().share() : this.#graph.cell();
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
  /** How many more counted values it can follow. */
  #room: number;

  constructor(graph: Graph, room: number) {
    this.#graph = graph;
    this.#room = room;
  }

  add(value: Value): this {
    const graph = this.#graph;
    graph.budget--;
    if (this === graph.outside && value !== graph.unknown) return (graph.escape(value), this);
    if (this.holds(value) || (value.kind === "markup" && this.markup)) return this;
    if (value.isCounted && this.#room !== Infinity && (graph.givesUpOn(value) || this.#room-- <= 0)) {
      graph.isExact = false;
      graph.escape(value);
      return this.add(graph.unknown);
    }
    if (value.kind === "markup") this.markup = value;
    this.values = this.#extend(this.values, value);
    graph.later(this);
    return this;
  }

  /** Whatever this holds, `target` holds too. */
  into(target: Cell): this {
    if (target === this || (this.#index ? this.#index.has(target) : this.#targets.includes(target))) return this;
    this.#graph.budget--;
    // What lies outside is always just the unknown value, so no edge is needed.
    if (this === this.#graph.outside) return (target.add(this.#graph.unknown), this);
    this.#targets = this.#extend(this.#targets, target);
    for (let i = 0; i < this.#told; i++) target.add(this.values[i]);
    return this;
  }

  /** Lets code that we do not follow read and assign it. */
  share(): this {
    return this.into(this.#graph.outside).add(this.#graph.unknown);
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

/** The objects and functions that one cell tells apart. */
const MOST_VALUES = 16;

/**
 * Carries values along from cell to cell until nothing changes. Two limits keep that linear in the size of the script:
 * a cell follows `MOST_VALUES` objects, and none follows another once the budget of steps is spent. An object that is
 * not followed escapes: the unknown value stands for it, and whatever it holds, is given or returns escapes in turn.
 */
export class Graph {
  budget: number;
  /** Whether neither limit was met. */
  isExact = true;
  readonly unknown = new Value(this, "unknown");
  /** Whatever is put here escapes, and whatever is taken from here is unknown. */
  readonly outside = new Cell(this, 0);
  readonly escaped = new Set<Value>();
  readonly #onEscape: (value: Value) => void;
  #queue: { run(): void }[] = [];

  constructor(budget: number, onEscape: (value: Value) => void) {
    this.budget = budget;
    this.#onEscape = onEscape;
    this.outside.add(this.unknown);
  }

  cell(room = MOST_VALUES): Cell {
    return new Cell(this, room);
  }

  /** Once a limit is met, what has escaped is not worth following. A built-in's method always is: it costs little. */
  givesUpOn(value: Value): boolean {
    return value.kind !== "built-in" && (this.budget < 0 || (!this.isExact && this.escaped.has(value)));
  }

  escape(value: Value): void {
    if (value.isPrimitive || this.escaped.has(value)) return;
    this.escaped.add(value);
    this.later({ run: () => this.#onEscape(value) });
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
