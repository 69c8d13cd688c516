import { type Command, Option } from "commander";
import type { LoadOptions } from "../../commands/db/options.ts";
import type { Job } from "../../commands/db/index.ts";
import { SITE_HAS_ERRORS } from "../terminal.ts";

export function addDb(program: Command): void {
  const db = program.command("db").description("load, dump and migrate the site's database");
  const add = (name: string, description: string): Command =>
    db.command(name).description(description).option("--site <folder>", "the site's folder; by default, this one");

  add("load", "read a CSV file, or fixed-length records, into a table: all rows or none")
    .argument("<table>", "a table's name, or a DEFINE")
    .argument("<file>", "the data; - for standard input")
    .option("--replace", "first delete the rows that the table has")
    .option("--encoding <name>", "such as windows-1252, for a file that is not Unicode")
    .addOption(new Option("--dates <order>", "how to read 01/02/2024").choices(["dmy", "mdy"]))
    .addOption(new Option("--decimal <mark>", "how to read 1.234 and 1,234").choices(["point", "comma"]))
    .option("--null <text>", "what stands for NULL, besides an empty cell")
    .option("--separator <character>", "by default, whichever of , ; | and tab the header has")
    .option("--columns <names>", "the columns in order, for a file with no header")
    .option("--ignore <names>", "columns or fields of the file to leave out")
    .option("--spreadsheet", "take off the apostrophes that dump --spreadsheet put on")
    .option("--ddl <file>", "read fixed-length records, by a layout in this DDL source")
    .option("--record <name>", "the layout's name; by default, the table's")
    .option("--ieee", "the records' floats are IEEE's, not Tandem's")
    .action((table: string, file: string, options: LoadOptions & { site?: string }) =>
      run(options.site, { kind: "load", table, file, options }),
    );
  add("dump", "print the database as a script for atpc sql, or one table as CSV")
    .argument("[table]", "the table to print as CSV")
    .option("--spreadsheet", "put an apostrophe before text that a spreadsheet would run as a formula")
    .action((table: string | undefined, { site, spreadsheet }: { site?: string; spreadsheet?: boolean }) =>
      run(site, { kind: "dump", table, isForSpreadsheet: spreadsheet === true }),
    );
  const plain = [
    ["schema", "print the definitions, as SQL/MP"],
    ["migrate", "apply the numbered scripts that the database has not had"],
    ["status", "list the scripts, and which of them the database has had"],
  ] as const;
  for (const [kind, description] of plain)
    add(kind, description).action(({ site }: { site?: string }) => run(site, { kind }));
}

async function run(folder: string | undefined, job: Job): Promise<void> {
  const { runJob } = await import("../../commands/db/index.ts");
  if (!(await runJob(folder, job))) process.exitCode = SITE_HAS_ERRORS;
}
