/**
 * What one part of a page does that matters to all its parts. The parts are the page's own script and its libraries.
 * Most kinds come with a name, where `*` stands for any.
 */
export type Finding =
  /** Each part reports this, so that another can tell that it is not alone. */
  | "part"
  /** A global that it uses; one that it declares, assigns or deletes; one that it declares. */
  | "mentions"
  | "assigns"
  | "declares"
  /** A family that it links; a property that it names; it uses a function of `atp` as a value. */
  | "links"
  | "names"
  | "detaches"
  /** It may hold the global object; a global that it may reach through that; one that it may assign so. */
  | "global"
  | "exposes"
  | "replaces"
  /** A value that it lets escape: a named built-in, a regular expression, our object's method. */
  | "frees built-in"
  | "frees regexp"
  | "frees method"
  /** A property that it may change on a built-in; on an unknown object; one whose reads cannot ask the realm. */
  | "adds"
  | "stores"
  | "reads directly"
  /** A property that it defines; one that it gives a regular expression; a word in one of its strings. */
  | "defines"
  | "defines regexp"
  | "spells"
  /** A built-in that it calls to change properties; to look at a built-in's; to look at an unknown object's. */
  | "reflects"
  | "inspects"
  | "may inspect"
  /** A property that a built-in may make read-only; one that is read-only by other means, such as a getter. */
  | "locks"
  | "guards"
  /** It reads `RegExp.$1`; uses `watch` or the like; takes a function's text apart; prints a library's function. */
  | "matches"
  | "legacy"
  | "parses functions"
  | "shows"
  /** It may give the response a content type. */
  | "sets type"
  /** It catches errors; it has code that runs when a value is read or converted. */
  | "catches"
  | "hooks"
  /** A shared global that may hold a function that blocks; with no name, an escaped function may. */
  | "waits"
  /** Its functions that may block must also serve callers that cannot wait. */
  | "eager";

export interface Known {
  has(kind: Finding, name?: string): boolean;
}

export class Findings implements Known {
  readonly #names = new Map<Finding, Set<string>>();
  size = 0;

  add(kind: Finding, name = ""): void {
    if (this.has(kind, name)) return;
    if (!this.#names.has(kind)) this.#names.set(kind, new Set());
    this.#names.get(kind)!.add(name);
    this.size++;
  }

  /** Takes the set itself, which may be large. */
  adopt(kind: Finding, names: Set<string>): void {
    this.#names.set(kind, names);
  }

  has(kind: Finding, name = ""): boolean {
    return this.#names.get(kind)?.has(name) ?? false;
  }

  namesOf(kind: Finding): Iterable<string> {
    return this.#names.get(kind) ?? [];
  }
}
