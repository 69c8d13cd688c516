import assert from "node:assert/strict";
import { test } from "node:test";
import { isAllowed, normalHost } from "../../../runtime/families/network/allow-hosts.ts";

test("a host has one spelling", () => {
  const hosts = { "Mail.Example.COM": "mail.example.com", "127.1": "127.0.0.1", "0:0::1": "[::1]", "[::1]": "[::1]" };
  for (const [written, normal] of Object.entries(hosts)) assert.equal(normalHost(written), normal);
  for (const bad of ["", "a b", "a.test/b", "a.test@b.test", "a.test:80", "a\0.test"]) {
    assert.equal(normalHost(bad), undefined);
  }
});

test("an entry allows a host, a port of it, or what lies under a domain", () => {
  const entries = ["Mail.test:25", "*.shop.test", "[::1]", "api.test"];
  const allows = (host: string, port: number) => isAllowed(entries, { host, port });
  assert.ok(allows("mail.test", 25) && allows("a.b.shop.test", 1) && allows("[::1]", 80) && allows("api.test", 443));
  for (const host of ["mail.test", "shop.test", "myshop.test", "api.test.other.test"]) assert.ok(!allows(host, 26));
  assert.ok(isAllowed(undefined, { host: "any.test", port: 1 }) && !isAllowed([], { host: "any.test", port: 1 }));
});
