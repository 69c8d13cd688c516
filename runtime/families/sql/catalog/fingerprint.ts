import type { Catalog } from "./catalog.ts";
import type { Relation } from "./model.ts";

const known = new WeakMap<Relation, string>();

/** Differs if the definition does in any way that a plan could depend on. That of a view covers what it reads. */
export function fingerprintOf(relation: Relation, catalog: Catalog): string {
  if (relation.kind === "view") {
    const used = Object.values(relation.uses).map(({ name }) => catalog.relations.find((each) => each.name === name));
    return hash(JSON.stringify([relation, used.map((each) => each && fingerprintOf(each, catalog))], inOrder));
  }
  if (!known.has(relation)) {
    // The engine itself enforces constraints. PostgreSQL lists indexes by name, and SQLite by age.
    const indexes = relation.indexes.toSorted((a, b) => (a.physical < b.physical ? -1 : 1));
    known.set(relation, hash(JSON.stringify({ ...relation, indexes, constraints: [] }, inOrder)));
  }
  return known.get(relation)!;
}

function inOrder(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).toSorted(([a], [b]) => (a < b ? -1 : 1)));
}

/** Two 32-bit lanes. `node:crypto` would add to every cold start, and the Web's own digest is not synchronous. */
function hash(text: string): string {
  let [a, b] = [1, 2];
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    a = Math.imul(a ^ (a >>> 15) ^ unit, 0x9e3779b1);
    b = Math.imul(b ^ (b >>> 13) ^ unit, 0x85ebca6b);
  }
  return `${(a >>> 0).toString(36)}.${(b >>> 0).toString(36)}`;
}
