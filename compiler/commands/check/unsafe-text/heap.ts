import type { Cell, Value } from "../../../page/analyze/flow/graph.ts";
import { merge, type Taint } from "./taint.ts";

/** Stands for a number or a computed name. */
const ANY_KEY = "";

/** The taint of what the page's own objects hold, by the place that makes each object, without regard to order. */
export class TaintedHeap {
  /** Set by a store that adds something, which a read that came before it has then missed. */
  hasGrown = false;
  readonly #objects = new Map<Value, Map<string, Taint>>();

  write(objects: Cell, key: string | undefined, taint: Taint): void {
    if (!taint) return;
    for (const object of objects.values) {
      if (object.kind !== "object" && object.kind !== "function" && object.kind !== "global") continue;
      const fields = this.#objects.get(object) ?? new Map<string, Taint>();
      const before = fields.get(key ?? ANY_KEY);
      const after = merge(before, taint);
      this.#objects.set(object, fields.set(key ?? ANY_KEY, after));
      this.hasGrown ||= after !== before;
    }
  }

  /** With no key, all that the objects hold themselves. */
  read(objects: Cell, key?: string): Taint {
    let taint: Taint;
    for (const object of objects.values) {
      for (const owner of [object, ...object.prototypes.values]) {
        const fields = this.#objects.get(owner);
        if (fields)
          taint = merge(taint, ...(key === undefined ? fields.values() : [fields.get(key), fields.get(ANY_KEY)]));
      }
    }
    return taint;
  }

  /** What shows when the objects are made into text: an array's elements or, with `isDeep`, every property. */
  shown(objects: Cell, isDeep = false): Taint {
    let taint: Taint;
    const reached = new Set(objects.values);
    for (const object of reached) {
      if (object.kind !== "object") continue;
      for (const [key, each] of this.#objects.get(object) ?? [])
        if (isDeep || /^\d*$/.test(key)) taint = merge(taint, each);
      for (const inner of (isDeep ? object.contents : object.elements).values) reached.add(inner);
    }
    return taint;
  }
}
