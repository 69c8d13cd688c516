import { testCases } from "../support/cases.ts";

const PAGE = "café €`'ü'.length`\r\n";
const TEXT = "café €1\r\n";
const utf16 = Buffer.from(`\ufeff${PAGE}`, "utf16le");
// The second byte of チ is a backquote's, and that of 表 is a backslash's.
const shiftJis = (before: string) => Buffer.from(`${before}\x83\x60\`"\x95\x5c"\``, "latin1");
const SHIFT_JIS_META = '<meta http-equiv="Content-Type" content="text/html; charset=Shift_JIS">';

testCases("encodings", {
  "windows-1252 source": { page: Buffer.from("caf\xe9 \x80 `'\xfc'`", "latin1"), out: "café € ü" },
  "UTF-8": { page: PAGE, out: TEXT },
  "UTF-8 with a BOM": { page: `\ufeff${PAGE}`, out: TEXT },
  "UTF-16, little-endian": { page: utf16, out: TEXT },
  "UTF-16, big-endian": { page: Buffer.from(utf16).swap16(), out: TEXT },
  "the quotes and dashes of windows-1252": { page: Buffer.from("\x93a\x94\x96\x99\x9f", "latin1"), out: "“a”–™Ÿ" },
  "Shift-JIS by the setting": { page: shiftJis(""), config: { encoding: "shift_jis" }, out: "チ表" },
  "Shift-JIS by the META charset": {
    page: shiftJis(SHIFT_JIS_META),
    out: /">チ表$/,
    headers: { "content-type": "text/html; charset=utf-8" },
  },
  "a BOM beats the setting": { page: `\ufeff${PAGE}`, config: { encoding: "shift_jis" }, out: TEXT },
  "the setting beats valid UTF-8": { page: "é", config: { encoding: "windows-1252" }, out: "Ã©" },
  "valid UTF-8 beats the META charset": { page: `${SHIFT_JIS_META}é`, out: />é$/ },
  "each file by itself": {
    page: 'é<!--#include file="a.inc"--><!--#include file="b.inc"-->',
    files: { "a.inc": Buffer.from([0xe9]), "b.inc": utf16 },
    out: `éé${TEXT}`,
  },
  "a configuration with a BOM": {
    page: "`1`",
    files: { "atp.config.json": '\ufeff{ "backquotes": false }' },
    out: "`1`",
  },
});
