import { type Item, scriptName } from "../../runtime/pathway/layout.ts";
import { ddlUnknownName } from "../diagnostics/catalogue/pathway.ts";
import { Abandoned } from "./cursor.ts";
import type { Resolved } from "./resolve.ts";

interface Found {
  item: Item;
  /** From the group that was searched. */
  path: string[];
}

/** The shallowest item under the group `owner` that has the last name of `written`, and lies within the others. */
export function findItem(owner: string, fields: Record<string, Item>, written: readonly string[]): Found | undefined {
  const names = written.map(scriptName);
  const within = (members: Record<string, Item>, path: string[]): Found[] =>
    Object.entries(members).map(([name, item]) => ({ item, path: [...path, name] }));
  const queue = within(fields, []);
  for (const found of queue) {
    const { item, path } = found;
    if (path.at(-1) === names.at(-1) && names.every((name) => name === scriptName(owner) || path.includes(name)))
      return found;
    for (const member of within(item.fields ?? {}, path)) queue.push(member);
  }
  return undefined;
}

/** Gives each DEPENDING ON the path of its count from the definition. The count is sought in the nearest group first. */
export function linkCounts(node: Resolved, item: Item, outer: { node: Resolved; item: Item }[]): void {
  const written = node.occurs?.dependingOn;
  for (let depth = outer.length - 1; written && !item.occurs!.dependingOn; depth--) {
    if (depth < 0) throw new Abandoned(ddlUnknownName(node.span, "item", written.join("."), undefined));
    const found = findItem(outer[depth].node.name, outer[depth].item.fields!, written);
    const above = outer.slice(1, depth + 1).map((group) => scriptName(group.node.name));
    if (found) item.occurs!.dependingOn = [...above, ...found.path];
  }
  for (const member of node.items.filter(({ name }) => name !== "FILLER")) {
    linkCounts(member, item.fields![scriptName(member.name)], [...outer, { node, item }]);
  }
}
