/** The body so far. */
export interface Written {
  bytes(): Uint8Array;
}

export type Escaper = (value: unknown, written: Written) => string;

/** For a value that could not be given quotes, and that a blank would therefore end. */
export function unquoted(escaper: Escaper): Escaper {
  return (value, written) => escapeUnquoted(escaper(value, written));
}

export function escapeUnquoted(text: string): string {
  return text.replace(/[\t\n\f\r "'>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Between attributes, lets through what the page itself spells out: any of `own`, longest first, or several in a row. */
export function orOwn(escaper: Escaper, own: readonly string[]): Escaper {
  return (value, written) => (typeof value === "string" && isMadeOf(value, own) ? value : escaper(value, written));
}

function isMadeOf(text: string, own: readonly string[]): boolean {
  for (let at = 0; at < text.length;) {
    const next = own.find((each) => text.startsWith(each, at));
    if (next === undefined && text[at] !== " ") return false;
    at += next?.length ?? 1;
  }
  return true;
}
