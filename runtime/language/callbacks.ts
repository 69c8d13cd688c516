// Built-ins that call back, for when the callback may block.
import type { Dynamic } from "../support/dynamic.ts";

/** Calls a page's function and waits for it. Await the result at once: the page's realm relies on that. */
export type Ask = (callback: Dynamic, self: unknown, args: unknown[]) => Promise<Dynamic>;
type Waiting = (ask: Ask, native: Dynamic, self: Dynamic, args: Dynamic[]) => Promise<unknown>;

/** Below this length V8 sorts by plain insertion, and a page can count on the order of its comparisons. */
const SHORT_LIST = 32;

let versions: Map<unknown, [callbackAt: number, Waiting]> | undefined;

/** The version of a built-in that waits for its callback, if these arguments give it one. */
export function waitingVersion(native: unknown, args: readonly unknown[]): Waiting | undefined {
  const [at, version] = (versions ?? prepareCallbacks()).get(native) ?? [];
  return typeof args[at!] === "function" ? version : undefined;
}

/** Call this before a page changes any built-in. */
export function prepareCallbacks(): NonNullable<typeof versions> {
  if (versions) return versions;
  const list: Dynamic = Array.prototype;
  versions = new Map();
  for (const name of "forEach map filter some every find findIndex findLast findLastIndex flatMap reduce reduceRight".split(
    " ",
  )) {
    versions.set(list[name], [0, (ask, _, self, args) => iterate(ask, name, Object(self), args)]);
  }
  for (const native of [list.sort, list.toSorted]) versions.set(native, [0, sort]);
  for (const native of [Map.prototype.forEach, Set.prototype.forEach]) versions.set(native, [0, forEachEntry]);
  for (const native of ["".replace, "".replaceAll]) versions.set(native, [1, replace]);
  for (const native of [JSON.parse, JSON.stringify])
    versions.set(native, [
      1,
      (ask, _, self, [subject, callback, ...rest]) =>
        replay(ask, callback, (stand) => Reflect.apply(native, self, [subject, stand, ...rest])),
    ]);
  versions.set(Array.from, [
    1,
    (ask, _, __, [items, callback, self]) =>
      iterate(ask, "map", Array.from(items), [(item: unknown, i: number) => callback.call(self, item, i)]),
  ]);
  return versions;
}

async function iterate(ask: Ask, name: string, list: Dynamic, args: Dynamic[]): Promise<unknown> {
  const length = list.length >>> 0;
  const isBackward = /Last|Right/.test(name);
  const isFinding = name.startsWith("find");
  const made: unknown[] = name === "map" ? Object.assign([], { length }) : [];
  let total = args.slice(1, 2);
  for (let step = 0; step < length; step++) {
    const i = isBackward ? length - 1 - step : step;
    if (!isFinding && !(i in list)) continue;
    const item = list[i];
    if (name.startsWith("reduce")) {
      total = [total.length > 0 ? await ask(args[0], undefined, [total[0], item, i, list]) : item];
      continue;
    }
    const result = await ask(args[0], args[1], [item, i, list]);
    if (name === "map") made[i] = result;
    else if (name === "flatMap") made.push(...[result].flat());
    else if (name === "filter" && result) made.push(item);
    else if (name === "every" ? !result : result && (isFinding || name === "some"))
      return isFinding ? (name.endsWith("Index") ? i : item) : name === "some";
  }
  if (name.startsWith("reduce")) return total.reduce((only) => only);
  if (name === "some" || name === "every") return name === "every";
  return name.endsWith("Index") ? -1 : isFinding || name === "forEach" ? undefined : made;
}

async function forEachEntry(ask: Ask, _: unknown, collection: Dynamic, [callback, self]: Dynamic[]): Promise<void> {
  for (const [key, value] of collection.entries()) await ask(callback, self, [value, key, collection]);
}

/** One pass to learn the matches, and one to put the answers in. */
async function replace(ask: Ask, native: Dynamic, subject: unknown, [pattern, callback]: Dynamic[]): Promise<string> {
  const text = String(subject);
  const start = pattern?.lastIndex;
  const matches: unknown[][] = [];
  native.call(text, pattern, (...match: unknown[]) => matches.push(match));
  const answers: string[] = [];
  for (const match of matches) answers.push(String(await ask(callback, undefined, match)));
  if (start !== undefined) pattern.lastIndex = start;
  let next = 0;
  return native.call(text, pattern, () => answers[next++]);
}

/** Runs a built-in again and again, each time with one more answer, so that it asks just what it would have. */
async function replay<T>(ask: Ask, callback: unknown, run: (stand: Dynamic) => T): Promise<T> {
  const answers: unknown[] = [];
  for (;;) {
    const question = { self: undefined as unknown, args: [] as unknown[] };
    let next = 0;
    try {
      return run(function (this: unknown, ...args: unknown[]): unknown {
        if (next < answers.length) return answers[next++];
        throw Object.assign(question, { self: this, args });
      });
    } catch (error) {
      if (error !== question) throw error;
    }
    answers.push(await ask(callback, question.self, question.args));
  }
}

async function sort(ask: Ask, native: Dynamic, list: Dynamic, [compare]: Dynamic[]): Promise<unknown> {
  const mergeSort = async (items: unknown[]): Promise<unknown[]> => {
    if (items.length < SHORT_LIST) return replay(ask, compare, (stand) => native.call(items.slice(), stand));
    const left = await mergeSort(items.slice(0, items.length >> 1));
    const right = await mergeSort(items.slice(items.length >> 1));
    const merged: unknown[] = [];
    let [i, j] = [0, 0];
    while (i < left.length && j < right.length)
      merged.push((await ask(compare, undefined, [right[j], left[i]])) < 0 ? right[j++] : left[i++]);
    return merged.concat(left.slice(i), right.slice(j));
  };
  const sorted = await mergeSort(Array.from(list).filter((item) => item !== undefined));
  // With nothing to compare, the built-in still moves holes and undefined to the end.
  return Object.assign(
    native.call(list, () => 0),
    sorted,
  );
}
