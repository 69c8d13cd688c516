// Whether a form that names no charset is in the site's `encoding`. It is judged whole, since one short value in that
// encoding may happen to be valid UTF-8.
import { decodeLatin1, encodeLatin1, readUtf8 } from "./decode-text.ts";

/** `form` has a character for each byte of a query or an encoded body, or is the parts of a multipart one. */
export function isOldForm(form: string | [head: Uint8Array, content: Uint8Array][]): boolean {
  const pieces =
    typeof form === "string"
      ? [encodeLatin1(unescape(form.replaceAll("%u", "")))]
      : form.flatMap(([head, content]) => (/filename\*?=/i.test(decodeLatin1(head)) ? [head] : [head, content]));
  return pieces.some((bytes) => readUtf8(bytes) === undefined);
}
