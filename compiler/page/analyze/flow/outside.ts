import type { Family, ObjectType } from "../../family.ts";
import type { TypeInputs } from "../types/expressions.ts";
import { isMethod } from "../types/type.ts";
import { type Cell, Value } from "./graph.ts";
import type { Heap } from "./heap.ts";

/** What the flow knows of our objects and of the site's globals. */
export interface Outside {
  /** `atp`, `XML` and the like, with the constructors that are linked. */
  namespace: Value;
  /** Whatever the page hands to the globals, which may call it or hand it back at any time. */
  exchanged: Cell;
}

export function connectOutside(heap: Heap, { scopes, links, site, others }: TypeInputs): Outside {
  const { graph } = heap;
  const exchanged = graph.cell().add(heap.native);
  exchanged.each((value) => {
    if (value.kind !== "native") value.contents.into(exchanged);
    if (value.frame) heap.handOver(value.frame, exchanged);
  });
  const blockingAs = (names: Iterable<string>): Map<string, Value> =>
    new Map(Array.from(names, (name) => [name, heap.blocking]));
  // An object that only a constructor gives can be followed, so `next` blocks on a cursor and on nothing else.
  const followed = new Map<Family, Value>();
  for (const family of links.families.filter((each) => !handsOutObjects(each)))
    followed.set(family, Object.assign(new Value(graph, "native"), { members: blockingAs(waitingMethodsOf(family)) }));
  const anywhere = links.families.filter((family) => !followed.has(family)).flatMap(waitingMethodsOf);
  heap.native.members = blockingAs([...anywhere, ...site.globals.waitingMethods]);
  for (const name of heap.native.members.keys())
    if (scopes.strings.has(name)) heap.native.field(name).add(heap.blocking);

  const namespace = new Value(graph, "native");
  namespace.members = new Map();
  for (const { name, waits, family } of links.constructors) {
    const maker = new Value(graph, waits ? "blocking" : "native");
    maker.makes = followed.get(family) ?? heap.native;
    namespace.members.set(name, maker);
  }
  if (!links.atpMembers)
    for (const frame of scopes.executed.values()) namespace.field("execute").add(heap.cellsOf(frame).value);

  if (others.has("part")) {
    graph.isExact = false;
    for (const cell of [exchanged, heap.thrown]) cell.share();
    heap.builtIn.contents.into(graph.outside);
    heap.native.open();
    if (others.has("frees built-in")) heap.builtIn.open();
    else if (others.has("adds", "*")) heap.builtIn.unnamed.add(graph.unknown);
    else for (const key of scopes.keys) if (others.has("adds", key)) heap.builtIn.field(key).add(graph.unknown);
  }
  return { namespace, exchanged };
}

function waitingMethodsOf({ types }: Family): string[] {
  return Object.values(types).flatMap(({ members }) =>
    Object.keys(members).filter((name) => isMethod(members[name]) && members[name].waits),
  );
}

/** Whether one of its objects leads to another that has methods, as a buffer does to its reply. */
function handsOutObjects({ types }: Family): boolean {
  const hasMethods = (type: ObjectType | undefined): boolean => Object.values(type?.members ?? {}).some(isMethod);
  return Object.values(types).some(({ members }) =>
    Object.values(members).some((member) => {
      const type = isMethod(member) ? member.returns : member;
      return typeof type === "string" && hasMethods(types[type]);
    }),
  );
}
