import type { Dtd, Entity } from "../dtd/dtd.ts";
import { NODE_BYTES } from "./budget.ts";
import { malformed, type Place } from "./fault.ts";
import { PREDEFINED, readReference } from "./syntax.ts";

/** An attribute's value from its text: references are replaced, and tabs and line ends become blanks. */
export function normalizeValue(written: string, dtd: Dtd, place: Place, isInDocument = true): string {
  if (!/[&<\t\n\r]/.test(written)) return written;
  const fail = (reason: string): Error => malformed(reason, place.source, place.offset);
  const within = new Set<Entity>();

  function expandEntity(name: string): string {
    const entity = dtd.findEntity(name, place, isInDocument);
    // A value has no nodes, so only this way does the page see that something is missing.
    if (!entity) return `&${name};`;
    if (entity.value === undefined) throw fail(`an attribute cannot hold the external entity &${name};`);
    if (within.has(entity)) throw fail(`the entity &${name}; refers to itself`);
    dtd.options.budget.checkDepth(within.size, place);
    dtd.options.budget.spend(entity.value.length + (within.size > 0 ? NODE_BYTES : 0), place);
    within.add(entity);
    const value = expand(entity.value);
    within.delete(entity);
    return value;
  }

  function expand(replacement: string): string {
    if (replacement.includes("<")) throw fail('an attribute\'s value cannot hold "<"');
    const text = replacement.replace(/[\t\n\r]/g, " ");
    const source = { text, url: place.source.url, origin: place };
    const pieces: string[] = [];
    let at = 0;
    for (let start; (start = text.indexOf("&", at)) >= 0;) {
      const { character, name, end } = readReference(text, start, source, 0);
      pieces.push(text.slice(at, start), character ?? PREDEFINED.get(name) ?? expandEntity(name));
      at = end;
    }
    return pieces.join("") + text.slice(at);
  }

  return expand(written);
}

/** The further step for every type but CDATA. Only U+0020 counts. */
export function collapseSpaces(value: string): string {
  return value.includes(" ") ? value.split(" ").filter(Boolean).join(" ") : value;
}
