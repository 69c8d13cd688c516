import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { pbkdf2Sync } from "node:crypto";
import path from "node:path";
import { test } from "node:test";
import { packageRoot } from "../../compiler/package/root.ts";
import { hashPassword, isPassword } from "../../runtime/site/password.ts";
import { covers } from "../../runtime/site/path-pattern.ts";
import { makeFolder } from "../support/folders.ts";
import { atpc } from "../support/processes.ts";

function password(input: string, ...args: string[]) {
  const program = path.join(packageRoot, "compiler/cli/atpc.js");
  return spawnSync(process.execPath, [program, "password", ...args], { input, encoding: "utf8" });
}

test("a hash is salted PBKDF2, and takes either spelling of an accent", async () => {
  const hash = await hashPassword("e\u0301", 1000);
  const [, , salt, key] = hash.split(".");
  assert.equal(key, pbkdf2Sync("é", salt, 1000, 32, "sha256").toString("base64url"));
  assert.deepEqual([await isPassword("é", hash), await isPassword("e", hash)], [true, false]);
  assert.notEqual(hash, await hashPassword("e\u0301", 1000));
});

test("atpc password hashes a line from stdin, and refuses what could never be typed", async () => {
  const [name, hash] = password("\ufeffopen sesame \r\n", "ada").stdout.trim().split(":");
  assert.deepEqual([name, await isPassword("open sesame ", hash)], ["ada", true]);
  for (const [input, ...args] of [["\n"], ["a\nb"], ["a", "a:b"], ["a", "--iterations", "few"]]) {
    assert.equal(password(input, ...args).status, 2, input + args);
  }
});

test("a key covers what fits it and all beneath", () => {
  for (const [key, covered, others] of [
    ["/", "/ /a/b", ""],
    ["/admin", "/admin /admin/ /Admin/a.atp //admin", "/administrator /a/admin"],
    ["/admin/*", "/admin/ /admin/a/b", "/admin.atp"],
    ["*.atp", "/a.atp /a/b.atp/more", "/a.atpx /aatp"],
    ["/v?/*/x*.atp", "/v1/a/b/x.atp /v2/*/xy.atp", "/v/a/x.atp /v12/a/x.atp"],
  ]) {
    const paths = `${covered} ${others}`.trim().split(" ");
    assert.equal(paths.filter((each) => covers(key, each)).join(" "), covered);
  }
});

test("a password in place of its hash is an error", () => {
  const site = makeFolder({ "a.atp": "", "atp.config.json": '{ "paths": { "/": { "users": { "ada": "secret" } } } }' });
  const { status, stderr } = atpc(site, "build");
  assert.equal(status, 1);
  assert.match(stderr, /atpc password/);
});

test("atpc run gives a page its path's variables, and a user if asked", () => {
  const site = makeFolder({
    "a.atp": "`atp.request.V` `atp.request.REMOTE_USER`",
    "atp.config.json": '{ "paths": { "/a.atp": { "realm": "A", "variables": { "V": "v" } } } }',
  });
  assert.equal(atpc(site, "run", "a.atp", "V=x", "--user", "ada").stdout, "v ada");
});
