// The user's site on which dview, the Forms Generator, jud and the WSDL tools are tried.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import type { Page } from "playwright-core";
import { checkSite } from "../../../compiler/commands/check/index.ts";
import { TOOLS_FOLDER } from "../../../compiler/commands/dev/tools.ts";
import { Report } from "../../../compiler/diagnostics/diagnostic.ts";
import { formatDiagnostic } from "../../../compiler/diagnostics/format.ts";
import { targetNamed } from "../../../compiler/build/targets.ts";
import { loadSite } from "../../../compiler/site/load-site.ts";

/** Every kind of item, and names that clash with a field's own properties. */
const EVERYTHING = `
DEF colour TYPE ENUM BEGIN. 89 red. 89 blue VALUE 5. END.
DEF note PIC X(5).
DEF everything.
  02 code      TYPE BINARY 16 VALUE 7.
  02 name      PIC X(3) HEADING "<b>\`1\`</SERVER>".
  02 length    TYPE BINARY 32,2.
  02 big       TYPE BINARY 64.
  02 tiny      TYPE BINARY 8 UNSIGNED.
  02 right-end PIC X(6) JUSTIFIED.
  02 leading   PIC S9(3)V9.
  02 embedded  PIC 99T.
  02 packed    PIC S9(4) COMP-3.
  02 ratio     TYPE FLOAT 64.
  02 wave      TYPE COMPLEX.
  02 flag      TYPE LOGICAL 1.
  02 low       TYPE BIT 3 UNSIGNED.
  02 high      TYPE BIT 5.
  02 colour    TYPE *.
  02 remark    TYPE SQL VARCHAR 9.
  02 born      TYPE SQL DATE.
  02 maybe     PIC 9(4) SQLNULLABLE.
  02 FILLER    PIC X(2).
  02 stamp     PIC X(4).
  02 parts REDEFINES stamp. 03 hh PIC 99. 03 mm PIC 99.
  02 shelf OCCURS 2 TIMES.
    03 fields  PIC X(3).
    03 bin     TYPE BINARY 16 OCCURS 3 TIMES.
  02 letter    PIC X(100).
END.
DEF huge. 02 cell PIC X(2) OCCURS 500000 TIMES. END.
`;

const sample = (name: string): string => fs.readFileSync(path.join(TOOLS_FOLDER, "sample", name), "utf8");

export const SAMPLE_SITE = {
  "atp.config.json": JSON.stringify({
    defines: { "=orders_ddl": "orders.ddl", "=orders_pm": "$orders" },
    pathway: { $orders: { "ORDER-SVR": { module: "orders.ts", dictionary: "=orders_ddl" } } },
    tuxedo: { viewFiles: ["stock.v"], services: { STOCK: { module: "stock.ts" } } },
  }),
  "everything.ddl": EVERYTHING,
  "stock.v": "VIEW brief\nstring sku SKU 1 - 4 -\nEND\n",
  ...Object.fromEntries(
    ["orders.ddl", "orders.ts", "parts.ts", "stock.fml", "stock.ts"].map((name) => [name, sample(name)]),
  ),
};

/** As `atpc check`, types included. */
export async function assertNothingToReport(folder: string) {
  const report = new Report();
  await checkSite(loadSite(folder, report), targetNamed("node"), report);
  assert.equal(report.all.map((diagnostic) => formatDiagnostic(diagnostic)).join("\n"), "");
}

/** Each row of the tables' bodies, with `|` between its cells. */
export async function rowsOf(page: Page, selector: string): Promise<string[]> {
  return page
    .locator(`${selector} tbody tr`)
    .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent.trim()).join("|")));
}
