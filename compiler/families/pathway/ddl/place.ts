// Gives every item its offset, as DDL's filler algorithms do. docs/reference/pathway.md has the rules in words.
import { type Item, scriptName, Structure } from "../../../../runtime/families/pathway/layout.ts";
import { ddlTooLarge, ddlUnknownName } from "../diagnostics.ts";
import type { Report } from "../../../diagnostics/diagnostic.ts";
import { Abandoned, refuse } from "./cursor.ts";
import type { Alignment } from "./directives.ts";
import type { Resolved } from "./resolve.ts";
import { linkItems, NODE, type Placed } from "./link.ts";
import { findItem } from "./qualified-name.ts";
import { LONGEST_ITEM } from "./type-clause.ts";

const MOST_DIMENSIONS = 7;

export function placeDefinition(root: Resolved, alignment: Alignment, report: Report): Item {
  const item = place(root, 0, alignment, 0);
  linkItems(item, report);
  return item;
}

/** `start` suits the item already. */
function place(node: Resolved, start: number, outer: Alignment, dimensions: number): Item {
  if (node.occurs && ++dimensions > MOST_DIMENSIONS) {
    refuse(node.span, `${node.name} would need more than ${MOST_DIMENSIONS} subscripts`, "Nest fewer OCCURS clauses.");
  }
  const alignment = alignmentWithin(node, outer);
  const { isJustified, value, heading, members } = node;
  const item: Placed = { structure: Structure.GROUP, offset: start, length: 0, [NODE]: node };
  const clauses = { isJustified, value, heading, members };
  if (node.type) {
    const { width, decimals, ...type } = node.type;
    const data = {
      structure: type.structure,
      offset: start,
      ...(type as object),
      ...(decimals && { decimals }),
      ...clauses,
    } as Item;
    if (node.isNullable) {
      const indicator = { structure: Structure.INT16, offset: start, length: 2 };
      const valu = { ...data, offset: start + (alignment.mode === "shared8" ? Math.max(2, width) : 2) };
      Object.assign(item, { length: valu.offset + valu.length - start, isNullable: true, fields: { indicator, valu } });
    } else Object.assign(item, data);
  } else {
    const { fields, end } = placeMembers(node, start, alignment, dimensions);
    Object.assign(item, { length: end - start, ...clauses, fields });
    if (outer.mode === "shared8" || (outer.mode === "matched2" && node.origin))
      item.length = roundUp(item.length, widthOf(node, outer));
  }
  if (node.occurs) {
    const stride = roundUp(item.length, widthOf(node, outer));
    if (item.fields) item.length = stride;
    item.occurs = { min: node.occurs.min, max: node.occurs.max, stride };
  }
  if (endOf(item) > LONGEST_ITEM) throw new Abandoned(ddlTooLarge(node.span, `${node.name} ends beyond a gigabyte`));
  return item;
}

function placeMembers(
  group: Resolved,
  start: number,
  alignment: Alignment,
  dimensions: number,
): { fields: Record<string, Item>; end: number } {
  const fields: Record<string, Item> = {};
  let end = start;
  /** The latest item with bytes of its own, and how much of its word is taken if it is a bit field. */
  let latest: { names: string[]; item: Item; bitsUsed: number } | undefined;
  for (const [index, node] of group.items.entries()) {
    const name = scriptName(node.name);
    const placeAt = (offset: number): Item => place(node, offset, alignment, dimensions);
    const bits = node.occurs || node.isNullable ? undefined : node.type?.bitLength;
    let item: Placed;
    if (node.renames) item = { ...renamed(node, group.name, fields), [NODE]: node };
    else if (node.redefines) {
      if (!latest?.names.includes(node.redefines)) {
        refuse(
          node.span,
          `${node.name} does not come straight after ${node.redefines}`,
          "A redefinition follows its item, at the same level.",
        );
      }
      item = { ...placeAt(latest.item.offset), isAlias: true };
      if (endOf(item) > endOf(latest.item)) {
        refuse(
          node.span,
          `${node.name} is larger than ${node.redefines}, which it redefines`,
          "Put the largest form first.",
        );
      }
      latest.names.push(node.name);
    } else {
      const bitOffset = bits && latest && latest.bitsUsed + bits <= 16 ? latest.bitsUsed : 0;
      item = placeAt(bitOffset ? latest!.item.offset : roundUp(end, boundaryAt(group.items, index, alignment)));
      if (bitOffset) item.bitOffset = bitOffset;
      latest = { names: [node.name], item, bitsUsed: bits ? bitOffset + bits : 16 };
      end = endOf(item);
    }
    if (node.name !== "FILLER") fields[name] = item;
    else if (!node.type && (node.redefines || !node.origin)) adoptMembers(item, group, fields);
  }
  return { fields, end };
}

/**
 * The items under a FILLER belong to the group round it. Where a name or a subscript would be lost that way, they stay
 * in a group called `filler`, `filler_2` and so on.
 */
function adoptMembers(filler: Item, group: Resolved, fields: Record<string, Item>): void {
  const members = Object.entries(filler.fields ?? {});
  const isTaken = (name: string): boolean =>
    Object.hasOwn(fields, name) ||
    group.items.some((other) => other.name !== "FILLER" && scriptName(other.name) === name);
  const isVariable = filler.occurs && filler.occurs.min < filler.occurs.max;
  if (members.some(([name, { occurs }]) => isTaken(name) || isVariable || (occurs && filler.occurs))) {
    let name = "filler";
    for (let count = 2; isTaken(name); count++) name = `filler_${count}`;
    fields[name] = filler;
    return;
  }
  for (const [name, member] of members)
    fields[name] = { ...member, isAlias: member.isAlias ?? filler.isAlias, occurs: member.occurs ?? filler.occurs };
}

/** A group that is brought in keeps the offsets of its own definition, unless the alignment in force forbids them. */
function alignmentWithin({ origin }: Resolved, outer: Alignment): Alignment {
  return origin && outer.mode === "default" && outer.keepsOffsets ? origin : outer;
}

/** What an occurrence is padded to a multiple of. */
function widthOf(node: Resolved, alignment: Alignment): number {
  const widest = node.items.reduce((most, item) => Math.max(most, widthOf(item, alignment)), node.type?.width ?? 1);
  if (alignment.mode === "shared8") return node.type && !node.isNullable ? widest : Math.max(2, widest);
  return widest > 1 || node.isNullable || (node.origin && alignment.mode === "matched2") ? 2 : 1;
}

/** What the offset of an item must be a multiple of. A filler that its redefinitions need goes before it. */
function boundaryAt(items: readonly Resolved[], index: number, alignment: Alignment): number {
  let boundary = 1;
  for (let i = index; i === index || items[i]?.redefines; i++) {
    const node = items[i];
    const isWhole =
      node.type ||
      alignment.mode === "shared8" ||
      (node.origin && (alignment.keepsOffsets || alignment.mode === "matched2"));
    boundary = Math.max(
      boundary,
      isWhole ? widthOf(node, alignment) : node.renames ? 1 : boundaryAt(node.items, 0, alignment),
    );
  }
  return boundary;
}

function renamed({ name, span, renames }: Resolved, owner: string, fields: Record<string, Item>): Item {
  const [first, last] = renames!.map((written) => {
    const found = findItem(owner, fields, written);
    if (!found) throw new Abandoned(ddlUnknownName(span, "item", written.join("."), undefined));
    return found.item;
  });
  if (!last) return { ...first, isAlias: true };
  if (endOf(last) <= first.offset) refuse(span, `${name} ends before it starts`, "Name the earlier item first.");
  return { structure: Structure.TEXT, offset: first.offset, length: endOf(last) - first.offset, isAlias: true };
}

function endOf({ offset, length, occurs }: Item): number {
  return offset + (occurs ? occurs.stride * occurs.max : length);
}

function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}
