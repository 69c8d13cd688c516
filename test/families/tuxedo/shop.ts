import assert from "node:assert/strict";
import { S } from "../../support/cases.ts";
import { type Files, runSite, type SiteOptions } from "../../support/site.ts";
import { replying } from "./stand-ins.ts";

export const SHOP_FIELDS = `# The shop's fields.
$/* for the C header */
*base 2000
ITEM_NO    1  long    -  catalogue number
  ITEM_NAME  2  string
*base 2100 and some text
QTY        1  short   -
PRICE      2  double  -
GRADE      3  char    -
THUMB      4  carray  -
WEIGHT     5  float   -
STATLIN    6  string  -
`;

export const SHOP_VIEWS = `VIEW order
# type  cname  fbname     count flag size null
char    grade  GRADE      1     -    -    -
long    item   ITEM_NO    1     -    -    -1
string  names  ITEM_NAME  2     C    5    -
carray  thumb  THUMB      1     L    3    -
double  price  PRICE      1     -    -    -
END

VIEW receipt
string  note   STATLIN    1     -    20   "no note"
int     count  QTY        3     -    -    -
END
`;

/** Gives the table `t`, the buffer `b`, `fill` for one of everything, and `show` to print how a call ended. */
const START = `var t = new atp.fml_table("shopflds", "fml32"), b = new atp.fml_buffer("fml32");
  function fill() {
    b.setData("nut", t.ITEM_NAME); b.setData("b\u00f6lt", t.ITEM_NAME, 1); b.setData("9007199254740993", t.ITEM_NO);
    b.setData("3", t.QTY); b.setData("1.5", t.PRICE); b.setData("A", t.GRADE); b.setData("\\0\\xff\\x10", t.THUMB);
  }
  function dump(buffer) {
    if (!buffer) return "none";
    return buffer.getFields().map(function (field) {
      for (var i = 0, all = []; i < buffer.getOccurrences(field); i++) all.push(buffer.getData(field, i));
      return field.name + "=" + (field.type == 6 ? escape(all) : all);
    }).join(" ");
  }
  function show(service, tx) { var ok = b.tpcall(service, tx); println(ok, " ", b.error, " ", dump(b.reply)) }`;

export const FILLED = "QTY=3 ITEM_NO=9007199254740993 GRADE=A PRICE=1.5 ITEM_NAME=nut,bölt THUMB=%00%FF%10";

export const shopFiles = (code: string): Files => ({
  "page.atp": S(`${START}\n${code}`),
  "tuxedo/shopflds": SHOP_FIELDS,
  "tuxedo/shop.v": SHOP_VIEWS,
});

/** Calls a gateway once for each reply: its status, its body, what `show` must print, and the service's settings. */
export async function checkReplies(
  kind: string,
  before: string,
  replies: [number, string | Buffer, string, object?][],
  config?: object,
) {
  await using peer = await replying(replies);
  const services = Object.fromEntries(replies.map((reply, at) => [at, { gateway: "g", ...reply[3] }]));
  const tuxedo = { viewFiles: ["tuxedo/shop.v"], gateways: { g: { kind, url: peer.url } }, services };
  const { lines, log } = await runShop(
    `for (var i = 0; i < ${replies.length}; i++) { ${before}; show(i) }`,
    { config: { tuxedo, ...config } },
    { "tuxedo/moreflds": "*base 3000\nINNER 1 fml32\nP-E 2 float\n" },
  );
  assert.deepEqual(
    lines,
    replies.map((reply) => reply[2]),
  );
  return { heard: peer.heard, log };
}

export async function runShop(code: string, options: SiteOptions, files?: Files) {
  const { text, log, diagnostics, hasFailed } = await runSite({ ...shopFiles(code), ...files }, options);
  return { lines: (hasFailed ? [...diagnostics, ...log].join("\n") : text).trimEnd().split("\n"), log: log.join("\n") };
}
