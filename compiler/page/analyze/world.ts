import { isSeenByEngine } from "../../../runtime/language/built-ins.ts";
import type { Finding, Known } from "./findings.ts";
import type { CallFacts } from "./flow/calls.ts";
import { NATIVE_KEYS } from "./flow/natives.ts";

/** What follows from the findings of all the parts of a page together. */
export class World {
  readonly #known: Known;

  constructor(known: Known) {
    this.#known = known;
  }

  has(kind: Finding, name = ""): boolean {
    return this.#known.has(kind, name);
  }

  /** Whether a built-in may be given a property of that name; with `*`, of a name that is not known. */
  adds(key: string): boolean {
    const isNamed = (kind: Finding): boolean => this.has(kind, "*") || this.has(kind, key);
    return isNamed("adds") || (this.has("frees built-in") && isNamed("stores"));
  }

  get changesBuiltIns(): boolean {
    return this.has("adds") || this.has("frees built-in");
  }

  get hasRealm(): boolean {
    return this.changesBuiltIns || this.has("reflects");
  }

  /** Whether that built-in is replaced by one that knows of the realm. */
  reflects(name: string): boolean {
    if (this.has("reflects", name)) return true;
    return (
      this.changesBuiltIns &&
      (this.has("inspects", name) || (this.has("frees built-in") && this.has("may inspect", name)))
    );
  }

  /** Whether a read of that property must ask the realm. */
  asksRealm(key: string): boolean {
    if (!this.hasRealm || isSeenByEngine(key) || key === "__proto__") return false;
    if (!NATIVE_KEYS.has(key)) return this.adds(key);
    return this.reflects(key) || this.has("adds", key) || (this.mayName(key) && this.adds(key));
  }

  /** Whether something of the page's own may go by that name. A computed key is taken to hit a built-in's only so. */
  mayName(key: string): boolean {
    return !NATIVE_KEYS.has(key) || this.has("defines", key) || this.has("spells", key);
  }

  /** Whether a call may block through what its own part cannot see. With `isOwn`, its receiver is none of our objects. */
  waitsOutside({ imports, callsUnknown, unknownMethod }: CallFacts, isOwn: boolean): boolean {
    if (imports.some((name) => this.has("waits", name))) return true;
    if (callsUnknown && this.has("waits")) return true;
    if (unknownMethod === undefined) return false;
    return (!isOwn && this.has("frees method", unknownMethod)) || (this.has("waits") && this.mayName(unknownMethod));
  }
}
