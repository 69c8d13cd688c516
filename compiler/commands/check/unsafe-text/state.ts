import { dangersOf, merge, type Taint } from "./taint.ts";

/** A tree by the digits of a place's number. It is never changed, so that copies share it and joins skip what they share. */
type Tree = readonly Tree[] | Entry | undefined;

interface Entry {
  place: string;
  taint: Taint;
}

const DIGIT_BITS = 4;
const TOP_SHIFT = 5 * DIGIT_BITS;

/** The places that one walk has met. */
export class Places {
  readonly #numbers = new Map<string, number>();
  readonly #members = new Map<string, string[]>();

  numberOf(place: string): number {
    if (!this.#numbers.has(place)) {
      this.#numbers.set(place, this.#numbers.size);
      for (const { index } of place.matchAll(/\./g)) this.membersOf(place.slice(0, index)).push(place);
    }
    return this.#numbers.get(place)!;
  }

  /** At any depth. */
  membersOf(place: string): string[] {
    if (!this.#members.has(place)) this.#members.set(place, []);
    return this.#members.get(place)!;
  }
}

/**
 * What is known at one point of a page, by place. A variable's place is a number, and one that is absent is clean.
 * A place with a dot, such as that of `atp.request.id`, is here only while a test or an assignment vouches for it.
 */
export class State {
  readonly #places: Places;
  #variables: Tree;
  #members: Tree;

  constructor(places: Places, variables?: Tree, members?: Tree) {
    this.#places = places;
    this.#variables = variables;
    this.#members = members;
  }

  has(place: string): boolean {
    return this.#find(place) !== undefined;
  }

  get(place: string): Taint {
    return this.#find(place)?.taint;
  }

  /** Null takes the place out. */
  set(place: string, taint: Taint | null): void {
    const known = this.#find(place);
    if (known ? known.taint === taint : taint === null) return;
    const [number, entry] = [this.#places.numberOf(place), taint === null ? undefined : { place, taint }];
    if (place.includes(".")) this.#members = withEntry(this.#members, number, entry);
    else this.#variables = withEntry(this.#variables, number, entry);
  }

  forgetMembers(place: string): void {
    for (const member of this.#places.membersOf(place)) this.set(member, null);
  }

  copy(): State {
    return new State(this.#places, this.#variables, this.#members);
  }

  join(other: State): State {
    const variables = joinTrees(this.#variables, other.#variables, true);
    return new State(this.#places, variables, joinTrees(this.#members, other.#members, false));
  }

  /** What `set` must be given to make `later` of this. */
  *changesTo(later: State): Generator<[place: string, taint: Taint | null]> {
    yield* changes(this.#variables, later.#variables);
    yield* changes(this.#members, later.#members);
  }

  #find(place: string): Entry | undefined {
    const number = this.#places.numberOf(place);
    let tree = place.includes(".") ? this.#members : this.#variables;
    for (let shift = TOP_SHIFT; isBranch(tree); shift -= DIGIT_BITS) tree = tree[digitOf(number, shift)];
    return tree;
  }
}

/** Gives a new state. Undefined stands for a point that control does not reach. */
export function joinStates(...states: readonly (State | undefined)[]): State | undefined {
  return states.reduce(
    (joined, state) => (joined && state ? joined.join(state) : (joined ?? state?.copy())),
    undefined,
  );
}

export function isSameState(a: State | undefined, b: State | undefined): boolean {
  if (!a || !b) return a === b;
  for (const [place, taint] of a.changesTo(b)) {
    if (taint === null || !a.has(place) || dangersOf(a.get(place)) !== dangersOf(taint)) return false;
  }
  return true;
}

function isBranch(tree: Tree): tree is readonly Tree[] {
  return Array.isArray(tree);
}

function digitOf(number: number, shift: number): number {
  return (number >> shift) & ((1 << DIGIT_BITS) - 1);
}

function withEntry(tree: Tree, number: number, entry: Entry | undefined, shift = TOP_SHIFT): Tree {
  if (shift < 0) return entry;
  const branch = isBranch(tree) ? [...tree] : [];
  const digit = digitOf(number, shift);
  branch[digit] = withEntry(branch[digit], number, entry, shift - DIGIT_BITS);
  return branch;
}

function joinTrees(a: Tree, b: Tree, keepsLone: boolean): Tree {
  if (a === b) return a;
  if (!a || !b) return keepsLone ? (a ?? b) : undefined;
  if (!isBranch(a) || !isBranch(b)) {
    const [one, other] = [a as Entry, b as Entry];
    const taint = merge(one.taint, other.taint);
    return taint === other.taint ? other : taint === one.taint ? one : { place: one.place, taint };
  }
  const joined: Tree[] = [];
  for (let i = 0; i < a.length || i < b.length; i++) joined.push(joinTrees(a[i], b[i], keepsLone));
  return [b, a].find((given) => joined.every((tree, i) => tree === given[i])) ?? joined;
}

function* changes(from: Tree, to: Tree): Generator<[string, Taint | null]> {
  if (isBranch(from) || isBranch(to)) {
    const [a = [], b = []] = [from, to] as (Tree[] | undefined)[];
    for (let i = 0; i < a.length || i < b.length; i++) if (a[i] !== b[i]) yield* changes(a[i], b[i]);
  } else if (to) {
    if (!from || from.taint !== to.taint) yield [to.place, to.taint];
  } else if (from) yield [from.place, null];
}
