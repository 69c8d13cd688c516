import assert from "node:assert/strict";
import { execFile, spawnSync } from "node:child_process";
import fs from "node:fs";
import https from "node:https";
import path from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { packageRoot } from "../../../compiler/package/root.ts";
import { makeFolder } from "../../support/folders.ts";
import { S } from "../../support/cases.ts";
import { runSite } from "../../support/site.ts";
import { listen } from "./peers.ts";
import { webPeer } from "./web-peer.ts";

const page = S(`var web = new Inet.HTTP(atp.request.url); web.timeout = 3000;
  try { web.POST("a=1"); print(web.responseText) } catch (e) { print(e.code, " ", e.description) }`);

test("https works with a certificate that the host trusts, and with no other", async (t) => {
  const folder = makeFolder({ "page.atp": page });
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem";
  const names = "-subj /CN=test -addext subjectAltName=IP:127.0.0.1";
  if (spawnSync("openssl", `${request} ${names}`.split(" "), { cwd: folder }).error)
    return t.skip("openssl is not installed");
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => fs.readFileSync(path.join(folder, name)));
  await using peer = await listen(https.createServer({ key, cert }, webPeer));
  const url = `url=https://127.0.0.1:${peer.port}/a`;

  const untrusted = await runSite({ "page.atp": page }, { mode: "compiled", args: [url] });
  assert.match(untrusted.text, /^2 .*self.signed certificate/);
  const trusted = await promisify(execFile)(
    process.execPath,
    [path.join(packageRoot, "compiler/cli/atpc.js"), "run", "page.atp", url],
    {
      cwd: folder,
      env: { ...process.env, NODE_EXTRA_CA_CERTS: "cert.pem" },
    },
  );
  assert.equal(trusted.stdout, "POST /a application/x-www-form-urlencoded a=1");
});
