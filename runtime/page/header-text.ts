const URL_HEADERS = /^(location|content-location|refresh|link)$/;
const FILENAME = /(^|;)\s*filename\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^;]*))/i;

/** A header is bytes. This gives the value of the header `key`, in lower case, as a browser will read it rightly. */
export function toHeaderText(key: string, written: string): string {
  if (!/[^\t -~]/.test(written)) return written;
  const value = written.toWellFormed();
  const isDisposition = key === "content-disposition";
  const text = isDisposition ? withEncodedFilename(value) : value;
  // Latin-1 can go as it is, but not beside escapes of UTF-8, and not in a URL.
  const isLatin1 = !URL_HEADERS.test(key) && !/[\u0100-\uffff]/.test(text);
  return isLatin1 ? text : text.replace(/[^\t -~]+/g, encodeURI);
}

/** RFC 6266: the true name in `filename*`, after one in ASCII for programs that know no other. */
function withEncodedFilename(value: string): string {
  return value.replace(FILENAME, (_, separator: string, quoted: string | undefined, bare: string) => {
    const name = quoted?.replace(/\\(["\\])/g, "$1") ?? bare.trim();
    const plain = name
      .normalize("NFD")
      .replace(/[\u0300-\u036f]/g, "")
      .replace(/[^ -~]|["\\%]/gu, "_");
    const encoded = encodeURIComponent(name).replace(/['()*]/g, (c) => `%${c.charCodeAt(0).toString(16)}`);
    const extended = /filename\*/i.test(value) ? "" : `; filename*=UTF-8''${encoded}`;
    return `${separator && "; "}filename="${plain}"${extended}`;
  });
}
