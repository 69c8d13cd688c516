// The values of an `out.write` template that are not plain text.
import type { Escaper } from "./escapers.ts";
import { fixed } from "./fixed.ts";
import type { Output } from "./output.ts";

/** A value that knows how it is to be written. */
export class Marked {
  readonly writeTo: (out: Output) => void;

  constructor(writeTo: (out: Output) => void) {
    this.writeTo = writeTo;
  }
}

/**
 * Markup, which is written as it is.
 * @example out.write`<td>${raw(cell)}</td>`;
 */
export function raw(value: unknown): Marked {
  return new Marked((out) => out.print(value));
}

/**
 * A value that is escaped for its place in the page. With no escaper it is escaped as HTML, whatever the content type.
 * @example out.write`<a href="${escaped(link, asUrl)}">`;
 */
export function escaped(value: unknown, escaper?: Escaper): Marked {
  return new Marked((out) => (escaper ? out.value(value, escaper) : out.escaped(value)));
}

/**
 * Markup that is left out unless the response turns out to be HTML.
 * @example out.write`${htmlOnly('<meta http-equiv="Refresh" content="5">')}`;
 */
export function htmlOnly(text: string): Marked {
  return new Marked((out) => out.htmlOnly(fixed(text)));
}
