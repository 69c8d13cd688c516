import { scriptName } from "../../../../runtime/families/pathway/layout.ts";
import { ddlGuessedLayout, ddlTooLarge } from "../diagnostics.ts";
import type { Report } from "../../../diagnostics/diagnostic.ts";
import { type Attributes, readAttributes } from "./annotations.ts";
import { Abandoned, refuse } from "./cursor.ts";
import type { Declaration, Definition, Elementary } from "./declaration.ts";
import type { Alignment } from "./directives.ts";
import { binaryType, typeOfPicture } from "./picture.ts";

/** An item with its references copied in and its inherited clauses applied. It has a `type` or it has `items`. */
export interface Resolved extends Pick<
  Declaration,
  "name" | "span" | "occurs" | "redefines" | "renames" | "isJustified" | "isNullable" | "heading" | "members"
> {
  type?: Elementary;
  items: Resolved[];
  value?: string;
  attributes: Attributes;
  /** For a group that `TYPE` brought in, how its own definition was laid out. */
  origin?: Alignment;
}

const MOST_ITEMS = 100_000;
const MOST_LEVELS = 49;

interface Inherited extends Pick<Declaration, "usage" | "isNullable"> {
  depth: number;
  dropsValues: boolean;
}

export function resolveDefinition({ declaration: root, alignment }: Definition, report: Report): Resolved {
  let count = 0;

  function resolve(item: Declaration, outer: Inherited): Resolved {
    if (++count > MOST_ITEMS) throw new Abandoned(ddlTooLarge(root.span, `${root.name} has over ${MOST_ITEMS} items`));
    if (outer.depth >= MOST_LEVELS)
      throw new Abandoned(ddlTooLarge(root.span, `${root.name} is over ${MOST_LEVELS} levels deep`));
    const inherited: Inherited = {
      usage: item.usage ?? outer.usage,
      isNullable: item.isNullable ?? outer.isNullable,
      dropsValues: outer.dropsValues || item.value === null,
      depth: outer.depth + 1,
    };
    // A chain of definitions that each name the one before is walked here, since it may be of any length.
    const chain = [item];
    for (let link = item; link.reference;) chain.push((link = link.reference.declaration));
    const first = <Key extends keyof Declaration>(key: Key): Declaration[Key] | undefined =>
      chain.find((link) => link[key] !== undefined)?.[key];
    const source = chain.at(-1)!;
    const origin = chain.at(-2)?.reference!.alignment;
    if (origin) {
      inherited.usage = source.usage;
      inherited.isNullable = first("isNullable") ?? outer.isNullable;
    }
    const type = typeOf(source, inherited.usage);
    if (!type && !item.renames && source.items.length === 0) {
      refuse(
        item.span,
        `${item.name} has no type and no items`,
        "Give it a PIC or a TYPE, or items of a deeper level.",
      );
    }
    if (!type && origin && origin.mode !== alignment.mode && alignment.mode !== "default") {
      report.add(
        ddlGuessedLayout(item.span, `${source.name} was defined under another alignment, and is laid out anew here`),
      );
    }
    const members = first("members") ?? type?.members;
    const { name, span, occurs, redefines, renames } = item;
    return {
      name,
      span,
      occurs,
      redefines,
      renames,
      type,
      members,
      attributes: readAttributes(chain, report),
      origin: type ? undefined : origin,
      isJustified: first("isJustified"),
      isNullable: type && inherited.isNullable,
      heading: valueOf(first("heading"), undefined),
      value: inherited.dropsValues ? undefined : valueOf(first("value"), members),
      items: source.items.map((member) => resolve(member, inherited)),
    };
  }

  function typeOf(item: Declaration, usage: Declaration["usage"]): Elementary | undefined {
    if (usage !== "index" || item.items.length > 0) return item.picture ? typeOfPicture(item, usage) : item.type;
    report.add(ddlGuessedLayout(item.span, "the size of USAGE INDEX is taken to be 4 bytes"));
    return binaryType(4, true);
  }

  return resolve(root, { depth: 0, dropsValues: false });
}

/** A value that was a bare name counts only if an 89 item has it. See `readValue`. */
function valueOf(written: string | null | undefined, members: Declaration["members"]): string | undefined {
  if (!written?.startsWith("\0")) return written ?? undefined;
  const name = scriptName(written.slice(1));
  return members && Object.hasOwn(members, name) ? String(members[name]) : undefined;
}
