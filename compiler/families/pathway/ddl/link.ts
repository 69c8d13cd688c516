// Settles what needs a whole definition in place: the fields that DEPENDING ON and LightWave's annotations name.
import { type Item, scriptName } from "../../../../runtime/families/pathway/layout.ts";
import { ddlUnknownName } from "../diagnostics.ts";
import type { Report } from "../../../diagnostics/diagnostic.ts";
import { Abandoned } from "./cursor.ts";
import { jsonFormOf } from "./json-form.ts";
import { findItem, type Found } from "./qualified-name.ts";
import type { Resolved } from "./resolve.ts";

/** A symbol, so that it stays out of the dictionary that a build carries. */
export const NODE = Symbol("node");
export type Placed = Item & { [NODE]?: Resolved };

export function linkItems(root: Placed, report: Report): void {
  const linked = new Set<Item>();

  /** `groups` are those round the item, and `path` leads through them to it. */
  function link(item: Placed, groups: Placed[], path: string[]): void {
    const node = item[NODE];
    // A RENAMES shares the members of its group.
    if (!node || linked.has(item)) return;
    linked.add(item);
    const findNearest = (written: readonly string[]): Found | undefined => {
      for (let depth = groups.length - 1; depth >= 0; depth--) {
        const found = findItem(scriptName(groups[depth][NODE]!.name), groups[depth].fields!, written);
        if (found) return { item: found.item, path: [...path.slice(0, depth), ...found.path] };
      }
      return undefined;
    };
    const written = node.occurs?.dependingOn;
    if (written) {
      const count = findNearest(written);
      if (!count) throw new Abandoned(ddlUnknownName(node.span, "item", written.join("."), undefined));
      item.occurs!.dependingOn = count.path;
    }
    item.json = jsonFormOf(item, node.attributes, findNearest, report);
    for (const [name, member] of Object.entries(item.fields ?? {})) link(member, [...groups, item], [...path, name]);
  }

  link(root, [], []);
}
