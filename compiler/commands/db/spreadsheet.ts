// A spreadsheet runs a cell that begins like a formula, quoted or not. CSV has no way to say "text" but to change the cell.
export const FORMULA = /^\s*[=+\-@]|^[\t\r]/;

/** Text that begins with an apostrophe gets one too, so that `unguardText` undoes this exactly. */
export function guardText(text: string): string {
  return text[0] === "'" || FORMULA.test(text) ? `'${text}` : text;
}

export function unguardText(text: string): string {
  return text[0] === "'" ? text.slice(1) : text;
}
