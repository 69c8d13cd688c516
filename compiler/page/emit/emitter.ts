import type * as t from "@babel/types";
import type { Facts } from "../analyze/index.ts";
import type { Binding, Frame, Scopes } from "../analyze/scope/model.ts";
import { type Declared, declaredTypes } from "../analyze/types/declared.ts";
import type { Type } from "../analyze/types/type.ts";
import type { Library } from "../libraries.ts";
import { childrenOf } from "../parse/ast.ts";
import type { Leaf } from "../place/fragment.ts";
import { Annotations } from "./annotations.ts";
import type { Code, Copy, Mark } from "./code.ts";
import { Names } from "./names.ts";

type RuntimeName = keyof typeof import("../../../runtime/index.ts");
type RuntimeType = "Dynamic" | "Page" | "Header" | "Library" | "Realm" | "Dispatcher" | "Eager" | "Globals";
/** What `render` sets up for itself, each only if something uses it. */
export type Local = "page" | "out" | "variables" | "global" | "globals" | "realm" | "calls" | "eager";

/** The state of emitting one page, and the pieces that every construct is built from. */
export class Emitter {
  readonly facts: Facts;
  readonly scopes: Scopes;
  readonly names: Names;
  /** For annotations and casts. What the code does rests on `facts.types` alone. */
  readonly types: Declared;
  readonly annotations = new Annotations(this);
  /** By module and then by exported name. */
  readonly imports = new Map<string, Map<string, { alias: string; isType: boolean }>>();
  readonly locals = new Set<Local>();
  /** Provided globals that the emitted code names. */
  readonly provided = new Set<Binding>();
  /** `var`s that need a declaration at the top of their function. */
  readonly hoisted = new Set<Binding>();
  /** What `Function` would have made. It goes at the top of `render`, since it sees only globals. */
  readonly factories: Code[] = [];
  /** The parts of fragments that are not emitted as they stand. */
  readonly leaves = new Map<t.Node, Leaf>();
  /** The libraries whose globals the emitted code names, and those of their functions. */
  readonly libraries = new Set<Library>();
  readonly imported = new Set<Binding>();
  /** How many temporaries each frame needs, and how many hold a value at this point. */
  readonly temporaries = new Map<Frame, number>();
  held = 0;
  isEjected = false;
  frame: Frame;
  readonly emit: (node: t.Node) => Code;

  constructor(facts: Facts, emit: (emitter: Emitter, node: t.Node) => Code) {
    this.facts = facts;
    this.scopes = facts.scopes;
    this.names = new Names(facts.scopes);
    this.types = declaredTypes(facts.types);
    this.frame = facts.scopes.top;
    // Not an arrow: V8 puts one that is assigned to a property in its old space, where it would keep the page alive.
    this.emit = emit.bind(undefined, this);
  }

  import(module: string, name: string, isType = false): string {
    const known = this.imports.get(module)?.get(name);
    if (known) {
      known.isType &&= isType;
      return known.alias;
    }
    if (!this.imports.has(module)) this.imports.set(module, new Map());
    const alias = this.names.fresh(name === "*" || name === "default" ? nameForModule(module) : name);
    this.imports.get(module)!.set(name, { alias, isType });
    return alias;
  }

  runtime(name: RuntimeName): string {
    return this.import("atpc/runtime", name);
  }

  runtimeType(name: RuntimeType): string {
    return this.import("atpc/runtime", name, true);
  }

  get dynamic(): string {
    return this.runtimeType("Dynamic");
  }

  local(name: Local): string {
    this.locals.add(name);
    return this.names.own(name, name === "page" && this.names.isAuthors(name) ? "thisPage" : name);
  }

  /** The page's realm, as an argument, if it has one. */
  get realm(): string | undefined {
    return this.facts.world.hasRealm ? this.local("realm") : undefined;
  }

  /** Whether a function that may block gives its plain result unless it really has to wait. See `Eager`. */
  get isEager(): boolean {
    return this.facts.world.has("eager");
  }

  /** The name of this request's copy of a library, or of the object that holds its variables. */
  library(library: Library, part: "" | "Variables" = ""): string {
    this.libraries.add(library);
    const base = library.page.file.name.replace(/^.*\/|\..*$/g, "").replace(/\W|^(?=\d)|^$/g, "_");
    const name = this.names.own(library, `${base}Library`);
    return part ? this.names.own(library.page, `${base}Variables`) : name;
  }

  annotation(type: Type): string {
    return this.annotations.of(type);
  }

  typeOf(node: t.Node): Type {
    return this.types.of(node);
  }

  parentOf(node: t.Node): t.Node {
    return this.scopes.parents.get(node)!;
  }

  inFrame<T>(frame: Frame, run: () => T): T {
    const outer = this.frame;
    this.frame = frame;
    const result = run();
    this.frame = outer;
    return result;
  }

  source(start: number, end: number): string {
    return this.frame.unit.script.text.slice(start, end);
  }

  copy(start: number, end: number, isVerbatim = false): Copy {
    return { kind: "copy", unit: this.frame.unit, start, end, isVerbatim };
  }

  mark(node: t.Node): Mark {
    return { kind: "mark", span: this.frame.unit.script.spanOf(node.start!) };
  }

  /** The node as written, up to `end`, with each child replaced by what `emitChild` makes of it. */
  splice(node: t.Node, emitChild: (child: t.Node) => Code = this.emit, end: number = node.end!): Code {
    const parts: Code[] = [];
    let at = node.start!;
    for (const child of childrenOf(node)) {
      const start = child.start!;
      if (start >= end) break;
      if (start > at) parts.push(this.copy(at, start));
      parts.push(emitChild(child));
      at = child.end!;
    }
    if (end > at) parts.push(this.copy(at, end));
    return parts;
  }

  /** An expression moved out of its own parentheses, into a list of arguments. */
  argument(node: t.Node, code: Code = this.emit(node)): Code {
    return node.type === "SequenceExpression" ? ["(", code, ")"] : code;
  }
}

/** `#resources/sql/index.atp-1f.ts` is `indexSql`. */
function nameForModule(module: string): string {
  const base = module.replace(/^.*[#/]|\W.*$/g, "").replace(/^\d*/, (digits) => digits && "file") || "file";
  return module.startsWith("#resources/sql/") ? `${base}Sql` : base;
}
