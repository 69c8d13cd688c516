import { makeFolder } from "../../support/folders.ts";

/** A site with something of every kind that an editor can ask about. */
export function makeSite(): string {
  return makeFolder({
    "atp.config.json": JSON.stringify(
      {
        defines: { "=account": "$data.bank.account", "=branch": "$data.bank.branch", "=bank_ddl": "ddl/bank.ddl" },
        setup: "db/setup.sql",
        globals: "lib/globals.ts",
      },
      undefined,
      2,
    ),
    "db/setup.sql": `create table =account (
  number numeric(8) no default not null,
  -- What is left of the balance.
  balance numeric(15,2),
  primary key number
);
create table =branch (town varchar(30) no default not null, primary key town);
alter table =branch add column phone char(12) default null;
`,
    "ddl/bank.ddl": `DEF address.
  02 street PIC X(30).
  02 city PIC X(20).
END.
DEF address-rq.
  02 amount PIC S9(13)V99 COMP.
  02 home TYPE address.
END.
`,
    bankflds: "*base 100\nACCOUNT_ID 1 long\nTITLE 2 string\n",
    "lib/globals.ts": `/** Adds the tax. */
export async function withTax(amount: number): Promise<number> {
  return amount * 1.2;
}
export const rates = { euro: 1.1 };
`,
    "includes/lib.inc": `<SERVER>
function query(text) {
  var sql = new atp.SQL(text);
  sql.execute();
  return sql;
}
</SERVER>`,
    "includes/head.inc": "<title>`title`</title>",
    "index.atp": '<SERVER>var title = "Home";</SERVER><!-- #include file="includes/head.inc" -->',
    "about.atp": '<SERVER>title = "About";</SERVER><!-- #include file="includes/head.inc" -->',
    "alone.atp": '<SERVER>var title = "Alone";</SERVER>`title`',
    "list.atp": '<!-- #include file="includes/lib.inc" --><SERVER>query("select town from =branch");</SERVER>',
    "page.atp": "",
  });
}
