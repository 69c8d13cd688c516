import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { RELOAD_SCRIPT } from "../../../compiler/commands/dev/reload-script.ts";

// The browser is a mock here: a real one hears a version twice only by chance.
test("a page reloads once for each version, however many tabs announce it", () => {
  const channel = Object.assign(new EventTarget(), { postMessage() {} });
  let reloads = 0;
  runInNewContext(RELOAD_SCRIPT, {
    document: { currentScript: { dataset: { version: "1" } } },
    location: { reload: () => reloads++ },
    navigator: { locks: { request() {} } },
    BroadcastChannel: function () {
      return channel;
    },
  });
  for (const data of ["1", "2", "2", "3"]) channel.dispatchEvent(new MessageEvent("message", { data }));
  assert.equal(reloads, 2);
});
