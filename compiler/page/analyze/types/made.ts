// The types that a page's own objects, arrays and functions get. Two that meet in one variable become one.
import type { Frame } from "../scope/model.ts";
import type { Shape, Type } from "./type.ts";

/** A step of the inference. It runs again whenever something that it read has changed. */
export type Step = () => void;

/** A place that holds values: a variable, a property, the items of an array, a function's parameter or result. */
export class Slot {
  /** Undefined while nothing is known. `dynamic` once its values disagree. */
  type: Type | undefined;
  /** A JSDoc comment gave the type. */
  isStated = false;
  /** Something is stored here, if only a value of which nothing is known. */
  isFilled = false;
  readers = new Set<Step>();
  joined: Slot | undefined;

  get root(): Slot {
    return this.joined ? (this.joined = this.joined.root) : this;
  }

  /** The type once inference is done. */
  get settled(): Type {
    const { type } = this.root;
    return type instanceof Made ? type.root : (type ?? "dynamic");
  }
}

export class Made implements Shape {
  readonly annotation = "";
  readonly members = {};
  readonly isBuiltIn = true;
  readonly kind: "object" | "function" | "Array" | "Map" | "Set";
  /** `.name` for a property, `T` for the items, `K` for a map's keys; a function has `0`, `1`, `this`, `result` and `new`. */
  readonly slots = new Map<string, Slot>();
  readonly readers = new Set<Step>();
  joined: Made | undefined;
  /** Of a function: those that it may be, and the fewest and the most arguments that a call gives. */
  readonly frames = new Set<Frame>();
  fewest = Infinity;
  most = 0;
  /** Of an object: what to call it, and whether that is the name of its constructor. */
  name = "";
  isInstance = false;
  readonly uses = new Set<"named" | "computed read" | "computed write">();

  constructor(kind: Made["kind"]) {
    this.kind = kind;
  }

  get root(): Made {
    return this.joined ? (this.joined = this.joined.root) : this;
  }

  /** Whether the object serves as a table from any name to one type. */
  get isTable(): boolean {
    const { uses } = this;
    return !this.isInstance && (uses.has("computed write") || (uses.has("computed read") && !uses.has("named")));
  }

  get properties(): [name: string, slot: Slot][] {
    return [...this.slots].filter(([key]) => key[0] === ".").map(([key, slot]) => [key.slice(1), slot.root]);
  }

  slot(key: string | number): Slot {
    const { slots } = this.root;
    let slot = slots.get(String(key));
    if (!slot) slots.set(String(key), (slot = new Slot()));
    return slot.root;
  }
}

export function isMade(type: unknown, kind?: Made["kind"]): type is Made {
  return type instanceof Made && (kind === undefined || type.kind === kind);
}

export function arrayOf(item: Type | undefined): Made {
  const array = new Made("Array");
  array.slot("T").type = item;
  return array;
}

/** How often each step may run on average. The guesses are usable wherever they stop. */
const MOST_RUNS = 20;

/** Runs steps until the slots stop changing. */
export class Solver {
  readonly #pending = new Set<Step>();
  readonly #joins: [Slot, Slot][] = [];
  #current: Step | undefined;
  #runsLeft = 0;

  add(step: Step): void {
    this.#pending.add(step);
    this.#runsLeft += MOST_RUNS;
  }

  settle(): void {
    for (const step of this.#pending) {
      this.#pending.delete(step);
      if (this.#runsLeft-- <= 0) break;
      this.#current = step;
      step();
      this.#current = undefined;
      this.#finishJoins();
    }
    this.#finishJoins();
  }

  read(slot: Slot): Type | undefined {
    const { readers, type } = slot.root;
    if (this.#current) readers.add(this.#current);
    if (!(type instanceof Made)) return type;
    if (this.#current) type.root.readers.add(this.#current);
    return type.root;
  }

  /** `null` and a value of which nothing is known leave the type as it is. */
  store(target: Slot, type: Type | undefined): void {
    const slot = target.root;
    slot.isFilled = true;
    if (type === undefined || type === "null" || slot.type === "dynamic") return;
    const after = slot.type === undefined ? type : this.#meet(slot.type, type);
    if (slot.isStated || after === slot.type) return;
    slot.type = after;
    this.wake(slot.readers);
  }

  join(a: Slot, b: Slot): void {
    this.#joins.push([a, b]);
  }

  wake(readers: ReadonlySet<Step>): void {
    for (const reader of readers) this.#pending.add(reader);
  }

  #finishJoins(): void {
    for (let pair; (pair = this.#joins.pop());) {
      const [a, b] = pair.map(({ root }) => root);
      if (a === b) continue;
      const keepsFirst = a.isStated === b.isStated ? a.readers.size >= b.readers.size : a.isStated;
      const [kept, gone] = keepsFirst ? [a, b] : [b, a];
      gone.joined = kept;
      if (gone.isFilled || gone.type) this.store(kept, gone.type);
      this.wake(gone.readers);
    }
  }

  #meet(held: Type, added: Type): Type {
    if (!(held instanceof Made && added instanceof Made)) {
      const isSame = typeof held === "object" && typeof added === "object" && held.annotation === added.annotation;
      return held === added || isSame ? held : "dynamic";
    }
    const [kept, gone] = [held.root, added.root];
    if (kept === gone) return held;
    if (kept.kind !== gone.kind || !areAlike(kept, gone)) return "dynamic";
    gone.joined = kept;
    for (const [key, slot] of gone.slots) this.join(kept.slot(key), slot);
    for (const frame of gone.frames) kept.frames.add(frame);
    for (const use of gone.uses) kept.uses.add(use);
    kept.fewest = Math.min(kept.fewest, gone.fewest);
    kept.most = Math.max(kept.most, gone.most);
    if (!kept.isInstance && (gone.isInstance || !kept.name)) kept.name = gone.name;
    kept.isInstance ||= gone.isInstance;
    this.wake(gone.readers);
    return held;
  }
}

/** A helper that takes any object, or any function, must not make one type of all that it is given. */
function areAlike(a: Made, b: Made): boolean {
  if (a.kind === "function") return a.frames.size + b.frames.size <= 8;
  if (a.kind !== "object" || a.isTable || b.isTable) return true;
  if (a.isInstance && b.isInstance) return false;
  const [fewer, more] = [a.properties, b.properties].sort((x, y) => x.length - y.length);
  const names = new Set(more.map(([name]) => name));
  return fewer.filter(([name]) => names.has(name)).length * 2 >= fewer.length;
}
