// Built-ins that call back, for when the callback may block.
import type { Dynamic } from "../support/dynamic.ts";
import type { Eager } from "./eager.ts";

/** Yields each call of the page's function that it wants made, and is resumed with that call's result. */
type Steps<T = unknown> = Generator<[callback: Dynamic, self: unknown, args: unknown[]], T, Dynamic>;
type Waiting = (native: Dynamic, self: Dynamic, args: Dynamic[]) => Steps;

/** Below this length V8 sorts by plain insertion, and a page can count on the order of its comparisons. */
const SHORT_LIST = 32;

let versions: Map<unknown, [callbackAt: number, Waiting]> | undefined;

/** The version of a built-in that waits for its callback, if these arguments give it one. */
export function waitingVersion(native: unknown, args: readonly unknown[]): Waiting | undefined {
  const [at, version] = (versions ?? prepareCallbacks()).get(native) ?? [];
  return typeof args[at!] === "function" ? version : undefined;
}

/** Makes the calls. As any eager function, it gives a promise only if one of them really waits. */
export function follow(steps: Steps, eager: Eager): unknown {
  return eager.run(async (outcome) => {
    try {
      let step = steps.next();
      for (; !step.done; step = steps.next(eager.result))
        if (eager.waits(Reflect.apply(...step.value))) await eager.pending;
      outcome.give(step.value);
    } catch (error) {
      outcome.fail(error);
    }
  });
}

function prepareCallbacks(): NonNullable<typeof versions> {
  const list: Dynamic = Array.prototype;
  versions = new Map();
  for (const name of "forEach map filter some every find findIndex findLast findLastIndex flatMap reduce reduceRight".split(
    " ",
  )) {
    versions.set(list[name], [0, (_, self, args) => iterate(name, Object(self), args)]);
  }
  for (const native of [list.sort, list.toSorted]) versions.set(native, [0, sort]);
  for (const native of [Map.prototype.forEach, Set.prototype.forEach]) versions.set(native, [0, forEachEntry]);
  for (const native of ["".replace, "".replaceAll]) versions.set(native, [1, replace]);
  for (const native of [JSON.parse, JSON.stringify])
    versions.set(native, [
      1,
      (_, self, [subject, callback, ...rest]) =>
        replay(callback, (stand) => Reflect.apply(native, self, [subject, stand, ...rest])),
    ]);
  versions.set(Array.from, [
    1,
    (_, __, [items, callback, self]) =>
      iterate("map", Array.from(items), [(item: unknown, i: number) => callback.call(self, item, i)]),
  ]);
  return versions;
}

function* iterate(name: string, list: Dynamic, args: Dynamic[]): Steps<unknown> {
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
      total = [total.length > 0 ? yield [args[0], undefined, [total[0], item, i, list]] : item];
      continue;
    }
    const result = yield [args[0], args[1], [item, i, list]];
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

function* forEachEntry(_: unknown, collection: Dynamic, [callback, self]: Dynamic[]): Steps<void> {
  for (const [key, value] of collection.entries()) yield [callback, self, [value, key, collection]];
}

/** One pass to learn the matches, and one to put the answers in. */
function* replace(native: Dynamic, subject: unknown, [pattern, callback]: Dynamic[]): Steps<string> {
  const text = String(subject);
  const start = pattern?.lastIndex;
  const matches: unknown[][] = [];
  native.call(text, pattern, (...match: unknown[]) => matches.push(match));
  const answers: string[] = [];
  for (const match of matches) answers.push(String(yield [callback, undefined, match]));
  if (start !== undefined) pattern.lastIndex = start;
  let next = 0;
  return native.call(text, pattern, () => answers[next++]);
}

/** Runs a built-in again and again, each time with one more answer, so that it asks just what it would have. */
function* replay<T>(callback: unknown, run: (stand: Dynamic) => T): Steps<T> {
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
    answers.push(yield [callback, question.self, question.args]);
  }
}

function* sort(native: Dynamic, list: Dynamic, [compare]: Dynamic[]): Steps<unknown> {
  const mergeSort = function* (items: unknown[]): Steps<unknown[]> {
    if (items.length < SHORT_LIST) return yield* replay(compare, (stand) => native.call(items.slice(), stand));
    const left = yield* mergeSort(items.slice(0, items.length >> 1));
    const right = yield* mergeSort(items.slice(items.length >> 1));
    const merged: unknown[] = [];
    let [i, j] = [0, 0];
    while (i < left.length && j < right.length)
      merged.push((yield [compare, undefined, [right[j], left[i]]]) < 0 ? right[j++] : left[i++]);
    return merged.concat(left.slice(i), right.slice(j));
  };
  const sorted = yield* mergeSort(Array.from(list).filter((item) => item !== undefined));
  // With nothing to compare, the built-in still moves holes and undefined to the end.
  return Object.assign(
    native.call(list, () => 0),
    sorted,
  );
}
