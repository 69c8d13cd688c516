import { posix } from "node:path";
import type * as t from "@babel/types";
import { globalsSyntax, unknownExports } from "../diagnostics/catalogue/site.ts";
import type { Report } from "../diagnostics/diagnostic.ts";
import type { SiteFiles } from "./files.ts";
import { childrenOf, type Declarations, isFunction, mayWait } from "./may-wait.ts";
import { parseModule } from "./parse-module.ts";
import type { Globals } from "./site.ts";
import type { SourceFile } from "../diagnostics/source-file.ts";

/** Whether each export may wait. Undefined for a name that is only a type. */
type Exports = Map<string, boolean | undefined>;

type Plain = "string" | "number" | "boolean";

/** Finds what the globals module exports, through its re-exports, without running it. */
export function readGlobals(
  entry: string | undefined,
  files: SiteFiles,
  read: (name: string) => SourceFile,
  report: Report,
): Globals {
  const modules = new Map<string, Exports>();
  const waitingMethods = new Set<string>();
  const results = new Map<string, Plain | undefined>();

  function exportsOf(name: string): Exports {
    if (modules.has(name)) return modules.get(name)!;
    const exports: Exports = new Map();
    modules.set(name, exports);
    const file = read(name);
    const body = parseModule(file.text, (at, message) => report.add(globalsSyntax(file.span(at), message)))?.body ?? [];
    const scope = declarationsOf(body);
    const load = ({ value }: t.StringLiteral): Exports | undefined => {
      const target = resolveModule(value, name, files);
      return target === undefined ? undefined : exportsOf(target);
    };
    const locals: Exports = new Map();
    for (const [local, node] of scope) locals.set(local, isType(node) ? undefined : mayWait(node, scope));
    for (const statement of body) {
      if (statement.type === "ImportDeclaration") addImports(statement, load(statement.source), locals);
    }
    for (const statement of body) {
      addWaitingMethods(statement, scope, locals, waitingMethods);
      if (name === entry && statement.type === "ExportNamedDeclaration")
        for (const [each, node] of declaredBy(statement.declaration))
          results.set(each, results.has(each) ? undefined : resultOf(node, file));
      if ("exportKind" in statement && statement.exportKind === "type") continue;
      if (statement.type === "ExportDefaultDeclaration") exports.set("default", mayWait(statement.declaration, scope));
      else if (statement.type === "ExportNamedDeclaration") {
        addExports(statement, statement.source ? load(statement.source) : locals, exports);
      } else if (statement.type === "ExportAllDeclaration") {
        const { source } = statement;
        const all = load(source);
        if (!all) report.add(unknownExports(file.span(source.start!, source.end!), source.value));
        for (const [each, waits] of all ?? []) if (each !== "default" && !exports.has(each)) exports.set(each, waits);
      }
    }
    // `export * as rates` and `import * as rates` make methods of a module's functions.
    for (const statement of body) {
      const isNamespace = "specifiers" in statement && statement.specifiers?.some(({ type }) => /Namespace/.test(type));
      if (!isNamespace || !statement.source) continue;
      for (const [each, waits] of load(statement.source) ?? []) if (waits) waitingMethods.add(each);
    }
    return exports;
  }

  const exports = new Map<string, { waits: boolean; returns?: Plain }>();
  for (const [name, waits] of entry === undefined ? [] : exportsOf(entry)) {
    if (name !== "default" && waits !== undefined) exports.set(name, { waits, returns: results.get(name) });
  }
  return { exports, waitingMethods };
}

/** What a function says that it returns, if that is plain or a promise of such. */
function resultOf(declared: t.Node, file: SourceFile): Plain | undefined {
  const node =
    declared.type === "VariableDeclarator" && !(declared.id as t.Identifier).typeAnnotation ? declared.init : declared;
  const type = node && isFunction(node) ? node.returnType : undefined;
  const written = type ? file.text.slice(type.start!, type.end!) : "";
  return /^:\s*(?:Promise<)?(string|number|boolean)>?$/.exec(written)?.[1] as Plain | undefined;
}

function resolveModule(specifier: string, from: string, files: SiteFiles): string | undefined {
  if (!specifier.startsWith(".")) return undefined;
  const base = posix.join(posix.dirname(from), specifier);
  const endings = ["", ".ts", ".js", "/index.ts", "/index.js"];
  return [...endings.map((ending) => base + ending), base.replace(/js$/, "ts")].find(
    (name) => /\.m?[jt]s$/.test(name) && files.find(name) === name,
  );
}

function declarationsOf(body: readonly t.Statement[]): Declarations {
  const scope = new Map<string, t.Node>();
  for (const statement of body) {
    const node = "declaration" in statement ? statement.declaration : statement;
    // A value and a type may share a name.
    for (const [name, declared] of declaredBy(node))
      if (!isType(declared) || !scope.has(name)) scope.set(name, declared);
  }
  return scope;
}

function declaredBy(node: t.Node | null | undefined): [string, t.Node][] {
  if (node?.type === "VariableDeclaration") {
    return node.declarations.flatMap((each) => namesIn(each.id).map((name): [string, t.Node] => [name, each]));
  }
  return node && "id" in node && node.id?.type === "Identifier" ? [[node.id.name, node]] : [];
}

function namesIn(pattern: t.Node): string[] {
  if (pattern.type === "Identifier") return [pattern.name];
  if (pattern.type === "AssignmentPattern") return namesIn(pattern.left);
  if (pattern.type === "ObjectProperty") return namesIn(pattern.value);
  return pattern.type === "TSTypeAnnotation" ? [] : childrenOf(pattern).flatMap(namesIn);
}

function isType(node: t.Node): boolean {
  return /^TS(TypeAlias|Interface)Declaration$/.test(node.type) || ("declare" in node && node.declare === true);
}

function addImports(statement: t.ImportDeclaration, source: Exports | undefined, locals: Exports): void {
  for (const specifier of statement.specifiers) {
    const named = specifier.type === "ImportSpecifier" ? specifier : undefined;
    const isValue = statement.importKind !== "type" && named?.importKind !== "type";
    const waits =
      specifier.type !== "ImportNamespaceSpecifier" && lookUp(source, named ? nameOf(named.imported) : "default");
    locals.set(specifier.local.name, isValue ? waits : undefined);
  }
}

function addExports(statement: t.ExportNamedDeclaration, source: Exports | undefined, exports: Exports): void {
  for (const [name] of declaredBy(statement.declaration)) exports.set(name, lookUp(source, name));
  for (const specifier of statement.specifiers) {
    const name = nameOf(specifier.exported);
    if (specifier.type !== "ExportSpecifier") exports.set(name, false);
    else if (specifier.exportKind !== "type") exports.set(name, lookUp(source, nameOf(specifier.local)));
  }
}

/** What comes from a package, or round a cycle of imports, is not known, and so may wait. */
function lookUp(source: Exports | undefined, name: string): boolean | undefined {
  return source?.has(name) ? source.get(name) : true;
}

function nameOf(node: t.Identifier | t.StringLiteral): string {
  return node.type === "Identifier" ? node.name : node.value;
}

function addWaitingMethods(node: t.Node, scope: Declarations, locals: Exports, names: Set<string>): void {
  if ("key" in node && (node.key.type === "Identifier" || node.key.type === "StringLiteral")) {
    const isMethod = isFunction(node) && "kind" in node && node.kind === "method";
    const value = isMethod ? node : node.type === "ObjectProperty" || node.type === "ClassProperty" ? node.value : null;
    const waits =
      value?.type === "Identifier" ? locals.get(value.name) : value && isFunction(value) && mayWait(value, scope);
    if (waits) names.add(nameOf(node.key));
  }
  for (const child of childrenOf(node)) addWaitingMethods(child, scope, locals, names);
}
