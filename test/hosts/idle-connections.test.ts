import assert from "node:assert/strict";
import { once } from "node:events";
import net from "node:net";
import { test } from "node:test";
import type { NodeSite } from "../../runtime/hosts/node/folder.ts";
import { listen } from "../../runtime/hosts/node/server.ts";
import { type Reply, textReply } from "../../runtime/support/reply.ts";
import { Router } from "../../runtime/site/router.ts";

test("an idle connection is closed, and one that waits for its page is not", { timeout: 60_000 }, async (t) => {
  t.mock.timers.enable({ apis: ["setInterval"] });
  let started!: (finish: (reply: Reply) => void) => void;
  const slowPage = new Promise<(reply: Reply) => void>((resolve) => (started = resolve));
  const site = {
    router: new Router({ pages: { "quick.atp": {}, "slow.atp": {} }, files: {}, indexes: [] }),
    runner: { run: (name) => (name === "slow.atp" ? new Promise(started) : textReply(200, "quick")), async close() {} },
    limits: { requestBytes: 100, requestFields: 10, pageSeconds: 30 },
  } as NodeSite;
  const server = await listen(site, 0, "127.0.0.1");
  t.after(server.close);
  const ask = (page: string) => {
    const socket = net.connect(Number(new URL(server.url).port), "127.0.0.1");
    socket.write(`GET /${page} HTTP/1.1\r\nHost: localhost\r\n\r\n`);
    return socket;
  };

  const [idle, waiting] = [ask("quick.atp"), ask("slow.atp")];
  const [, finish] = await Promise.all([once(idle, "data"), slowPage]);
  t.mock.timers.tick(65_000);
  t.mock.timers.tick(65_000);
  await once(idle, "close");
  finish(textReply(200, "slow"));
  assert.match(String(await once(waiting, "data")), /slow\n$/);
});
