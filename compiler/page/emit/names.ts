import { hasSloppyArguments } from "../analyze/arguments.ts";
import { type Binding, type Scopes, variableScopeOf } from "../analyze/scope/model.ts";

/** Free to a sloppy script, but not to a module, to TypeScript, or to the code that we add. */
const RESERVED = new Set(
  "implements interface let package private protected public static yield await eval arguments undefined globalThis".split(
    " ",
  ),
);

export function isReserved(name: string): boolean {
  return RESERVED.has(name);
}

/** The one place that gives out identifiers. The page's own names always win. */
export class Names {
  readonly #scopes: Scopes;
  readonly #taken = new Set<string>().add("render").add("headers").add("resources");
  readonly #counts = new Map<string, number>();
  readonly #given = new Map<unknown, string>();

  constructor(scopes: Scopes) {
    this.#scopes = scopes;
    for (const { name } of scopes.bindings) this.#taken.add(name);
  }

  /** `base` if it is free, else with a number. */
  fresh(base: string): string {
    let name = base;
    while (this.#taken.has(name) || RESERVED.has(name)) {
      const count = (this.#counts.get(base) ?? 1) + 1;
      this.#counts.set(base, count);
      name = `${base}${/\d$/.test(base) ? "_" : ""}${count}`;
    }
    this.#taken.add(name);
    return name;
  }

  /** The same name each time for one `owner`. */
  own(owner: unknown, base: string): string {
    let name = this.#given.get(owner);
    if (name === undefined) this.#given.set(owner, (name = this.fresh(base)));
    return name;
  }

  isAuthors(name: string): boolean {
    return !this.#given.has(name) && this.#taken.has(name);
  }

  isGiven(owner: unknown): boolean {
    return this.#given.has(owner);
  }

  /** Lets an import have the name by which the page knows that very thing. */
  release(name: string): void {
    this.#taken.delete(name);
  }

  of(binding: Binding): string {
    const { name, hoisted } = binding;
    const frame = hoisted && this.#scopes.frames.get(hoisted);
    // A function in a block is also assigned to a variable of its name, which it would hide.
    const hidesVariable = binding.kind === "lexical" && hoisted !== undefined && this.#scopes.references.has(hoisted);
    const isHiddenFromItself = frame?.scope.bindings.has(name) && hasSloppyArguments(frame, this.#scopes);
    const isRenamed = RESERVED.has(name) || hidesVariable || isHiddenFromItself || hidesBlockFunction(binding);
    return isRenamed ? this.own(binding, `${name}_`) : name;
  }
}

/** `catch (f) { { function f() {} } }` assigns the function to the variable outside. */
function hidesBlockFunction({ name, scope }: Binding): boolean {
  const outer = scope.node.type === "CatchClause" ? variableScopeOf(scope).bindings.get(name) : undefined;
  return outer?.references.some(({ node }) => node.type === "FunctionDeclaration") ?? false;
}
