import { script, testCases } from "../../support/cases.ts";

const files = {
  "bad.ddl": "DEF a.\n 02 b PIC Q.\nEND",
  "good.ddl": "DEF a.\n 02 b PIC X.\nEND",
  "notes.txt": "secret words",
  badflds: "A 1 long -\nB 2 long -\nC 3 lung -\n",
};
const opening = (constructor: string, names: string[]) =>
  `for (name of ${JSON.stringify(names)}) try { println(new atp.${constructor}(name).name) } catch (e) { println(e.message) }`;

testCases("a file with errors that a computed name picks", {
  "a dictionary says what is wrong": script(
    opening("dictionary", ["bad.ddl", "bad", "=bad", "good.ddl", "notes.txt"]),
    /^(the dictionary \S+ has an error: bad\.ddl:2:11: .*Q.*\n){3}good\.ddl\nthe site has no dictionary notes\.txt\n$/,
    { files, config: { defines: { "=bad": "bad.ddl" } } },
  ),
  "a field table does too": script(opening("fml_table", ["badflds"]), /badflds:3:5: .*lung/, { files }),
});
