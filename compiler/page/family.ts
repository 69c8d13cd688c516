import type { Report } from "../diagnostics/diagnostic.ts";
import type { Site } from "../site/site.ts";
import type { Span } from "../diagnostics/source-file.ts";
import type { Scopes } from "./analyze/scope/model.ts";
import type { CallNode } from "./parse/ast.ts";

export type TargetName = "node" | "lambda" | "workers";

/** All that the compiler and interpreted mode know of one family of objects, such as SQL or XML. */
export interface Family {
  /** Its folder in `runtime/families/`. Pages import `atpc/runtime/NAME`, which is that folder's `index.ts`. */
  name: string;
  /** By the path that pages write: `atp.SQL`, `XML.DOMDocument`. Each is exported under its last part. */
  constructors: Record<string, ConstructorFacts>;
  /** Exports that pages see as globals, all numbers. */
  constants?: readonly string[];
  /** By exported type name, which is unique among families. */
  types: Record<string, ObjectType>;
  /** Exports that are a `Service`. Interpreted mode serves them from its main thread. */
  services?: readonly string[];
  resources?: readonly ResourceKind[];
  /** Other families whose objects this one hands out; their blocking methods and resources come along. */
  uses?: readonly string[];
  /**
   * A TypeScript module that the family's services get as `site.supplies[name]`: settings, or the site's own modules,
   * imported by absolute path. Linked only where some page uses the family. It goes into the bundle: no secrets.
   */
  supply?(site: Site): string;
  /** Looks at all the script of a page, or of a module that pages share. May give data to travel with it. */
  survey?(scopes: Scopes, site: Site, report: Report): Resource[];
  /** The same for an ejected page, of which only its constant strings are known. */
  carry?(texts: readonly string[], site: Site, page: string): Resource[];
  /** The site's files that it reads. None of them is served to visitors. */
  sources?(site: Site): string[];
  /** The site's own modules that it runs. */
  modules?(site: Site): (string | undefined)[];
  /** What the browser tools list of the site, as members of `toolsSite`. */
  offers?(site: Site): object;
  /** Reports what the site asks of this family that is wrong, or that the host cannot do. */
  check?(site: Site, target: TargetName, report: Report): void;
}

export interface ConstructorFacts {
  /** A key of some family's `types`. */
  type: string;
  /** The constructor may return a promise of the object. */
  waits?: boolean;
  /** A page that names `member` anywhere gets this export in the constructor's place, and links those families. */
  variant?: { member: string; export: string; uses?: readonly string[] };
  /** Looks at one `new` while compiling. May give a closer type for its result. */
  inspect?(call: HostCall): ObjectType | undefined;
}

/** `"number"`, `"string"`, `"boolean"`, `"void"`, `"dynamic"`, a key of some family's `types`, or a type in place. */
export type TypeReference = string | ObjectType;

/** A type of the runtime. It must agree with the TypeScript declaration, since casts are placed by it. */
export interface ObjectType {
  /** How a variable of this type is annotated, where that is not the key in `types`. `{Name}` imports a family's type, and `{#resources/...}` a resource. */
  annotation?: string;
  /** A member that is not listed is taken for `Dynamic`, and left for the type checker to find. */
  members: Record<string, TypeReference | Method>;
  /** The type of `object[key]`, if the declaration has an index signature. */
  index?: TypeReference;
  /** What members that are `Dynamic` hold as a rule. A variable that is given one is annotated so. */
  likely?: Record<string, TypeReference>;
  /** Members whose use shows that a variable is of this type. With this, `members` lists them all. */
  signs?: RegExp;
}

export interface Method {
  returns: TypeReference;
  /** It may return a promise. Every call of a method of this name is then awaited, in pages that link the family. */
  waits?: boolean;
}

/** One `new` or method call in a page, as far as it is known while compiling. */
export interface HostCall {
  node: CallNode;
  scopes: Scopes;
  site: Site;
  report: Report;
  /** `value` is there for a constant string. */
  args: { span: Span; value?: string }[];
}

/** Plain JSON data that a running page gets by `page.resource(kind, name)`. */
export interface Resource {
  kind: string;
  name: string;
  data: unknown;
  /** Nobody reads it in the generated code, so each of its members is written on one line. */
  isDense?: boolean;
}

/** Files of the site that a family's objects open by name, and that therefore travel with the build. */
export interface ResourceKind {
  /** The first argument of `page.resource`. */
  kind: string;
  /** What takes such a name as its first argument: a constructor's path, or a method as `.load`. */
  openedBy: readonly string[];
  /** Every name that a page could give. A computed name links those that fit its constant parts. */
  list(site: Site): string[];
  /** The listed name that a constant means in this page. Without this, the constant itself. */
  resolve?(site: Site, written: string, page: string): string;
  /** The ways in which this page can write a listed name, such as `../data/a.xml`. A computed name may fit any. */
  spellings?(name: string, page: string): string[];
  /** Plain JSON data; undefined if the site has no such thing. `at` is the argument, when it is a constant. */
  load(site: Site, name: string, report: Report, at?: Span): unknown;
}

/** A site, with the families whose objects its pages may use. */
export interface LinkedSite extends Site {
  readonly families: readonly Family[];
  /** Modules are annotated with no type that is only likely. What tsc then finds is an error, and no mere warning. */
  readonly hasCertainTypes?: boolean;
}
