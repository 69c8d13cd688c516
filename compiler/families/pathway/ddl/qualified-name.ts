import { type Item, scriptName } from "../../../../runtime/families/pathway/layout.ts";

export interface Found {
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
