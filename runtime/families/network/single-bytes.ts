import { WINDOWS_1252_HIGH } from "../../output/single-byte.ts";
import { type Fault, fault } from "./faults.ts";

/** One byte for each character. An old page's own bytes were read as windows-1252, and go back to what they were. */
export function encodeSingleBytes(text: string): Uint8Array | Fault {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    const high = unit > 255 ? WINDOWS_1252_HIGH.indexOf(text[i]) : -1;
    if (unit > 255 && high < 0) {
      const code = text.codePointAt(i)!.toString(16).toUpperCase().padStart(4, "0");
      return fault("EINVAL", `U+${code} has no byte; to send UTF-8, write unescape(encodeURIComponent(text))`);
    }
    bytes[i] = high < 0 ? unit : 0x80 + high;
  }
  return bytes;
}
