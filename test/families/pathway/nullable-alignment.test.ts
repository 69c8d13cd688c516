import { script, testCases } from "../../support/cases.ts";

const ddl = "DEF row.\n 02 flag PIC X.\n 02 total TYPE BINARY 64,2 SQLNULLABLE OCCURS 2 TIMES.\nEND.";
const code = `var total = new atp.dictionary("a.ddl").element.row.total, b = new atp.buffer("c");
  b.setData("12.34", total, 1); b.setData("0.05", total.valu, 0);
  print([total.offset, total.valu.offset, b.getData(total.valu, 1), b.getData(total, 0), b.getData(total, 1)])`;

testCases("a nullable field and its valu are the same bytes", {
  "by default": script(code, "2,4,12.34,0.05,12.34", { files: { "a.ddl": ddl } }),
  "under SHARED8": script(code, "8,16,12.34,0.05,12.34", { files: { "a.ddl": `?FIELDALIGN_SHARED8\n${ddl}` } }),
});
