import type * as t from "@babel/types";
import { Report } from "../../diagnostics/diagnostic.ts";
import type { ConstructorFacts, Family, ResourceKind, LinkedSite, Resource } from "../family.ts";
import { constantString, isMember, keyOf } from "../parse/ast.ts";
import { fitsShapeOf } from "./fitting-names.ts";
import type { Others } from "./part.ts";
import type { Scopes } from "./scope/model.ts";

export interface LinkedConstructor extends ConstructorFacts {
  namespace: string;
  name: string;
  family: Family;
}

/** What a page takes from the runtime beyond the core. */
export interface Links {
  constructors: LinkedConstructor[];
  families: Family[];
  resources: Resource[];
  /** `atp`, or one of its functions, is used as a value. */
  isAtpDetached: boolean;
  /** The members of `atp` that the page names; undefined if it may reach any. */
  atpMembers: ReadonlySet<string> | undefined;
}

const constructorLists = new WeakMap<readonly Family[], LinkedConstructor[]>();

export function constructorsOf({ families }: LinkedSite): readonly LinkedConstructor[] {
  if (!constructorLists.has(families)) constructorLists.set(families, families.flatMap(listConstructors));
  return constructorLists.get(families)!;
}

function listConstructors(family: Family): LinkedConstructor[] {
  return Object.entries(family.constructors).map(([path, facts]) => {
    const [namespace, name] = path.split(".");
    return { ...facts, namespace, name, family };
  });
}

export function findLinks(scopes: Scopes, site: LinkedSite, others: Others, report: Report): Links {
  const { families } = site;
  const namespaces = new Map<string, Namespace>();
  const namespaceOf = (name: string): Namespace => {
    if (!namespaces.has(name)) namespaces.set(name, readNamespace(name, scopes, others));
    return namespaces.get(name)!;
  };
  // Inside a `with`, a member is written as a variable.
  const isNamed = (member: string): boolean =>
    scopes.keys.has(member) || scopes.top.scope.bindings.has(member) || others.has("names", member);
  const constructors = constructorsOf(site)
    .filter(({ namespace, name }) => namespaceOf(namespace).members?.has(name) ?? true)
    .map((entry) => (entry.variant && isNamed(entry.variant.member) ? entry : { ...entry, variant: undefined }));
  const linked = new Set(constructors.map(({ family }) => family));
  for (const family of families) if (others.has("links", family.name)) linked.add(family);
  for (const { variant } of constructors)
    for (const other of families) if (variant?.uses?.includes(other.name)) linked.add(other);
  for (const family of linked) for (const other of families) if (family.uses?.includes(other.name)) linked.add(other);

  /** Whether every use of a constructor is a `new` that we can see. */
  const isInSight = (path: string): boolean => {
    const [namespace, name] = path.split(".");
    if (namespace === "") return true;
    const isSeen = (use: t.Node): boolean => keyOf(use) !== name || scopes.parents.get(use)!.type === "NewExpression";
    const { members, uses } = namespaceOf(namespace);
    return members !== undefined && uses.every(isSeen);
  };
  const resources = [...linked]
    .flatMap((family) => family.resources ?? [])
    .flatMap((kind) => findResources(kind, kind.openedBy.every(isInSight), scopes, site, others, report));
  for (const family of linked) resources.push(...(family.survey?.(scopes, site, report) ?? []));

  const { members: atpMembers, uses: atpUses } = namespaceOf("atp");
  const isValue = (use: t.Node): boolean =>
    /^(print|println|quit|escapeHTML)$/.test(keyOf(use)!) && !scopes.isCallee(use);
  return {
    constructors,
    families: [...linked],
    resources,
    atpMembers,
    isAtpDetached:
      !atpMembers || others.has("detaches") || atpUses.some((use) => isValue(use) || scopes.accessOf(use) === "write"),
  };
}

/** How a page uses a global such as `atp` or `XML`. */
interface Namespace {
  /** The expressions in which it is read. */
  uses: t.Node[];
  /** Undefined if the page may reach any. */
  members: Set<string> | undefined;
}

function readNamespace(name: string, scopes: Scopes, others: Others): Namespace {
  const uses: t.Node[] = [];
  const isExposed = others.has("exposes", name) || (others.has("exposes", "*") && scopes.keys.has(name));
  let members = isExposed ? undefined : new Set<string>();
  for (const { access, node } of scopes.top.scope.bindings.get(name)?.references ?? []) {
    if (access !== "read") continue;
    const use = scopes.parents.get(node)!;
    const key = isMember(use) ? keyOf(use) : undefined;
    uses.push(use);
    if (key === undefined || key.includes("$atp$")) members = undefined;
    else members?.add(key);
  }
  return { uses, members };
}

function findResources(
  kind: ResourceKind,
  isInSight: boolean,
  scopes: Scopes,
  site: LinkedSite,
  others: Others,
  report: Report,
): Links["resources"] {
  const found = new Map<string, unknown>();
  const openers = kind.openedBy.map((path) => path.split(".")[1]);
  // A file that merely fits a computed name may be something else: its faults are not this page's.
  const quiet = new Report();
  const addAll = (fits: (name: string) => boolean): void => {
    for (const name of kind.list(site))
      if ((kind.spellings?.(name, others.pageName()) ?? [name]).some(fits) && !found.has(name))
        found.set(name, kind.load(site, name, quiet));
  };
  for (const {
    callee,
    arguments: [argument],
  } of scopes.calls.keys()) {
    const name = callee.type === "Identifier" ? callee.name : keyOf(callee);
    if (!argument || !openers.includes(name!)) continue;
    const written = constantString(argument);
    const resolved = written === undefined ? undefined : (kind.resolve?.(site, written, others.pageName()) ?? written);
    if (resolved !== undefined) found.set(resolved, kind.load(site, resolved, report, scopes.spanOf(argument)));
    // A request holds a document itself, and names none.
    else if (keyOf(argument) !== "request") addAll(fitsShapeOf(argument));
  }
  if (!isInSight) addAll(() => true);
  return [...found].filter(([, data]) => data !== undefined).map(([name, data]) => ({ kind: kind.kind, name, data }));
}
