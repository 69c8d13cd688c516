/** What windows-1252 has at 0x80 to 0x9F. */
export const WINDOWS_1252_HIGH = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/**
 * Rewrites UTF-8 in place as one byte a character, and gives the new length. A page's own bytes were read as
 * windows-1252, so those characters go back to where they came from; of any other, the low byte is kept.
 */
export function toSingleBytes(body: Uint8Array): number {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(body);
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    const high = unit > 255 ? WINDOWS_1252_HIGH.indexOf(text[i]) : -1;
    body[i] = high < 0 ? unit : 0x80 + high;
  }
  return text.length;
}
