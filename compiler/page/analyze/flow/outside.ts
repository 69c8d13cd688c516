import type { Family } from "../../family.ts";
import type { TypeInputs } from "../types/index.ts";
import { isMethod } from "../types/type.ts";
import type { Calls } from "./calls.ts";
import type { Cell } from "./graph.ts";
import type { Heap } from "./heap.ts";

/**
 * Tells the heap which functions of our objects and of the site's globals block.
 * Gives the cell of whatever the page hands to the globals, which may call it or hand it back at any time.
 */
export function connectOutside(heap: Heap, calls: Calls, { scopes, links, site }: TypeInputs): Cell {
  const exchanged = heap.graph.cell().add(heap.native);
  exchanged.each((value) => {
    if (value.kind !== "native") value.contents.into(exchanged);
    if (value.frame) calls.handOver(value.frame, exchanged);
  });
  const waiting = [...links.families.flatMap(waitingMethodsOf), ...site.globals.waitingMethods];
  for (const name of waiting) heap.native.field(name).add(heap.blocking);
  for (const { name, waits } of links.constructors) if (waits) heap.native.field(name).add(heap.blocking);
  if (!links.atpMembers)
    for (const frame of scopes.executed.values()) heap.native.field("execute").add(heap.cellsOf(frame).value);
  if (scopes.needsGlobalObject)
    for (const [name, { waits }] of site.globals.exports) if (waits) heap.global.field(name).add(heap.blocking);
  return exchanged;
}

function waitingMethodsOf({ types }: Family): string[] {
  return Object.values(types).flatMap(({ members }) =>
    Object.keys(members).filter((name) => isMethod(members[name]) && members[name].waits),
  );
}
