import type * as t from "@babel/types";

/** Where outside text enters a page. */
export interface Source {
  node: t.Node;
  from: "the request" | "the database" | "a reply";
  /** It is a document's `xml`, whose values are escaped: the way to answer with XML, but in HTML its tags count. */
  isXml?: boolean;
}

export type Danger = "html" | "sql";

/**
 * What a value may hold of outside text: for each danger, one source that has not been escaped for it. `any` outlasts
 * escaping, which `unescape` can undo. A value with no outside text has no taint.
 */
export type Taint = Readonly<Partial<Record<Danger, Source>> & { any: Source }> | undefined;

/** The character that each danger needs. Text that cannot hold it is taken to be safe. */
export const TRIGGERS: readonly (readonly [Danger, string])[] = [
  ["html", "<"],
  ["sql", "'"],
];

export function taintFrom(source: Source): Taint {
  return { html: source, sql: source, any: source };
}

/** Gives the first itself, unless the others add to it. */
export function merge(...taints: readonly Taint[]): Taint {
  return taints.reduce((a, b) => {
    if (!a || !b) return a ?? b;
    const html = !a.html || (a.html.isXml && b.html && !b.html.isXml) ? b.html : a.html;
    return html !== a.html || (b.sql && !a.sql) ? { html, sql: a.sql ?? b.sql, any: a.any } : a;
  }, undefined);
}

/** The taint of text that no longer holds the characters for which `isGone` is true. */
export function without(taint: Taint, isGone: (character: string) => boolean): Taint {
  const cleared = TRIGGERS.filter(([, character]) => taint && isGone(character));
  return taint && { ...taint, ...Object.fromEntries(cleared.map(([danger]) => [danger, undefined])) };
}

export function dangersOf(taint: Taint): string {
  return taint ? `${taint.html ? (taint.html.isXml ? "x" : "h") : ""}${taint.sql ? "s" : ""}+` : "-";
}
