/** The form that `unescape` reverses: `%XX` up to U+00FF, and `%uXXXX` above. */
export function percentEncode(text: string): string {
  return text.replace(/[^\w.-]/g, (character) => {
    const hex = character.charCodeAt(0).toString(16).toUpperCase();
    return hex.length > 2 ? `%u${hex.padStart(4, "0")}` : `%${hex.padStart(2, "0")}`;
  });
}
