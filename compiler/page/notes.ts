/**
 * Works as a WeakMap does, but keeps each value on its key. V8's quick collection takes all the values of a WeakMap for
 * alive, and a value that leads to its page would then carry that whole page into the old space.
 */
export class Notes<Key extends object, Value> {
  readonly #name = Symbol();

  has(key: Key): boolean {
    return this.get(key) !== undefined;
  }

  get(key: Key): Value | undefined {
    return (key as Record<symbol, Value>)[this.#name];
  }

  set(key: Key, value: Value): this {
    (key as Record<symbol, Value>)[this.#name] = value;
    return this;
  }
}
