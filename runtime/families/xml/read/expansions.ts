import type { Dtd, Entity } from "../dtd/dtd.ts";
import { NAME } from "../names.ts";
import { NODE_BYTES } from "./budget.ts";
import { malformed, type Place } from "./fault.ts";
import { Markup } from "./markup.ts";

export interface Expansion {
  markup: Markup;
  /** What a reference to it costs, with the entities that it refers to in turn. */
  bytes: number;
}

/** Skips the places where `&name;` is no reference. A tag's are charged for by `normalizeValue`. */
const REFERENCES = new RegExp(
  `<!--[^]*?-->|<!\\[CDATA\\[[^]*?\\]\\]>|<\\?[^]*?\\?>|<[^"'>]*(?:(?:"[^"]*"|'[^']*')[^"'>]*)*>|&(${NAME});`,
  "g",
);

/** Parses each entity once, and works out its full size, so that a bomb is refused before any of it is built. */
export class Expansions {
  readonly #dtd: Dtd;
  /** Undefined while an entity is being measured. */
  readonly #known = new Map<Entity, Expansion | undefined>();

  constructor(dtd: Dtd) {
    this.#dtd = dtd;
  }

  of(entity: Entity, place: Place, depth = 1): Expansion {
    const known = this.#known.get(entity);
    if (known) return known;
    if (this.#known.has(entity))
      throw malformed(`the entity &${entity.name}; refers to itself`, place.source, place.offset);
    const dtd = this.#dtd;
    dtd.options.budget.checkDepth(depth, place);
    this.#known.set(entity, undefined);

    const { source, start } = dtd.replacementOf(entity, place);
    const markup = new Markup(source, start, "entity", dtd.options.budget);
    let bytes = source.text.length + Math.max(0, markup.offsets.length - 1) * NODE_BYTES;
    for (const { 0: whole, 1: name, index } of source.text.matchAll(REFERENCES)) {
      const inner = name ? dtd.entities.get(name) : undefined;
      // A reference makes a node, and so does each attribute.
      bytes += NODE_BYTES * (name ? 1 : whole.split("=").length - 1);
      if (inner && !inner.notation) bytes += this.of(inner, { source, offset: index }, depth + 1).bytes;
    }
    const expansion = { markup, bytes };
    this.#known.set(entity, expansion);
    return expansion;
  }
}
