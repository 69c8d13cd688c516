import assert from "node:assert/strict";
import { test } from "node:test";
import { checkReplies } from "./shop.ts";

const FAILED = "11:TPESVCFAIL (last error 11: Service returned 1)";

test("restincl: a failure told inside a view, with status 200, is one", async () => {
  await checkReplies("endurox", 'b.view = "order"', [
    [200, `{"receipt":{"note":"sold out","code":"11","why":"${FAILED}"}}`, "false 11 STATLIN=sold out"],
    [200, '{"unknown":{"code":6,"why":"6:TPENO"}}', "false 6 none"],
    [200, '{"RSPV":{"rspcode":"13","rspmessage":""}}', "false 13 none"],
    [200, '{"RSPV":{"code":"11","why":"11:"}}', "false 11 none"],
    [200, "{}", "false 12 none"],
    [200, "", "false 12 none"],
    [200, '{"receipt":{"count":11,"note":"thanks"}}', "true 0 QTY=11 STATLIN=thanks"],
  ]);
});

test("restincl: errors as text and under other names; a visitor's words are none", async () => {
  await checkReplies("endurox", 'b.setData("TPETIME", t.ITEM_NAME)', [
    [200, `11: ${FAILED}`, "false 11 none"],
    [200, `{"STATLIN":"no","rc":11,"why":"${FAILED}"}`, "false 11 STATLIN=no"],
    [200, '{"QTY":13,"ITEM_NAME":"TPETIME"}', "true 0 QTY=13 ITEM_NAME=TPETIME"],
  ]);
});

test("restincl: a 500 that only returns the request is no reply of a service", async () => {
  await checkReplies("endurox", 'b.setData("1.5", t.PRICE); b.setData("1234.56", t.WEIGHT)', [
    [500, '{"WEIGHT":1234.560059,"PRICE":1.500000}', "false 12 none"],
    [500, '{"PRICE":2.500000}', "false 11 PRICE=2.5"],
  ]);
});

test("restincl: a char is one byte, and an empty carray is never sent", async () => {
  const fill = 'b.setData("\\xe9", t.GRADE); b.setData("a", t.THUMB, 1); b.setData("", t.THUMB, 2)';
  const reply = Buffer.from('{"GRADE":"\x80","STATLIN":"\xc3\xa9"}', "latin1");
  const { heard, log } = await checkReplies("endurox", fill, [[200, reply, "true 0 GRADE=\x80 STATLIN=é"]]);
  assert.deepEqual(heard, ['/0 {"GRADE":233,"THUMB":[null,"YQ=="]}']);
  assert.match(log, /cannot be sent an empty THUMB/);
  const strict = await checkReplies("endurox", fill, [[200, "{}", "false 4 none"]], { strictData: true });
  assert.deepEqual(strict.heard, []);
  const view = await checkReplies("endurox", 'b.view = "order"', [[200, '{"order":{"price":1}}', "true 0 PRICE=1"]]);
  assert.doesNotMatch(view.heard[0], /thumb/);
});

for (const kind of ["endurox", "salt"]) {
  test(`${kind}: an embedded buffer is left out, and a name need be no identifier`, async () => {
    const { heard, log } = await checkReplies(kind, 'b.setData("7", new atp.fml_table("moreflds")["P-E"])', [
      [200, '{"P-E":2,"INNER":{"QTY":1}}', "true 0 P-E=2"],
      [200, '{"QTY":2,"INNER":[{"QTY":1},{}]}', "true 0 QTY=2"],
    ]);
    assert.equal(heard[0], '/0 {"P-E":7}');
    assert.match(log, /INNER is left out/);
  });
}

test("SALT: a failing service's own status, arrays and Booleans", async () => {
  await checkReplies("salt", "", [
    [404, '{"STATLIN":"no such item"}', "false 11 STATLIN=no such item"],
    [409, "{}", "false 11 "],
    [404, '{"message":"from a proxy"}', "false 6 none"],
    [200, '[{"QTY":1},{"QTY":2,"ITEM_NAME":"nut"}]', "true 0 QTY=1,2 ITEM_NAME=,nut"],
    [200, "[]", "true 0 "],
    [200, "[1,2]", "false 18 none"],
    [200, '{"GRADE":[true,false]}', "true 0 GRADE=T,F"],
    [200, '{"STATLIN":"thanks","QTY":[2]}', "true 0 QTY=2 STATLIN=thanks", { replyView: "receipt" }],
  ]);
});

test("errorField names where a reply tells of a failure", async () => {
  const errorField = "status";
  await checkReplies("endurox", 'b.view = "order"', [
    [200, '{"receipt":{"note":"no","status":11}}', "false 11 STATLIN=no", { errorField }],
    [200, '{"receipt":{"note":"yes","status":0}}', "true 0 STATLIN=yes", { errorField }],
    [200, '{"receipt":{"status":0},"error_code":13}', "false 13 none", { errorField }],
    [200, '{"receipt":{"note":"yes","rspcode":1,"rspmessage":""}}', "true 0 STATLIN=yes", { errorField: "" }],
  ]);
  await checkReplies("salt", "", [[200, '{"QTY":200}', "false 11 QTY=200", { errorField: "QTY" }]]);
});

test("SALT: other methods, and an array of plain values", async () => {
  const { heard } = await checkReplies("salt", 'b.setData("a &b", t.ITEM_NAME, 1)', [
    ...["GET", "DELETE", "PUT"].map((method): [number, string, string, object] => [
      200,
      '{"STATLIN":"METHOD"}',
      `true 0 STATLIN=${method}`,
      { method },
    ]),
    [200, "[1,2]", "true 0 QTY=1,2", { arrayField: "QTY" }],
  ]);
  const query = "?ITEM_NAME=&ITEM_NAME=a%20%26b";
  assert.deepEqual(heard.slice(0, 3), [`/0${query}`, `/1${query}`, '/2 {"ITEM_NAME":["","a &b"]}']);
});
