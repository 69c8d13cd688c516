import { XML_NAMESPACE, XMLNS_NAMESPACE } from "./names.ts";

/** The prefixes that are bound at one point of a walk through a tree. */
export class NamespaceScope {
  readonly #bound = new Map<string, string | undefined>([
    ["", ""],
    ["xml", XML_NAMESPACE],
    ["xmlns", XMLNS_NAMESPACE],
  ]);
  readonly #shadowed: [prefix: string, namespace: string | undefined][] = [];

  /** What to give `restore` when the element that is about to open closes. */
  get mark(): number {
    return this.#shadowed.length;
  }

  find(prefix: string): string | undefined {
    return this.#bound.get(prefix);
  }

  bind(prefix: string, namespace: string): void {
    this.#shadowed.push([prefix, this.#bound.get(prefix)]);
    this.#bound.set(prefix, namespace);
  }

  restore(mark: number): void {
    while (this.#shadowed.length > mark) this.#bound.set(...this.#shadowed.pop()!);
  }
}
