// The recipe in docs/guide/operations.md, with OpenTelemetry's own SDK.
import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { SpanStatusCode, trace } from "@opentelemetry/api";
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-base";
import { packageRoot } from "../../compiler/package/root.ts";
import { makeFolder } from "../support/folders.ts";
import { buildFor } from "./builds.ts";

test("a page, its statements and its sends become spans", async (t) => {
  t.mock.method(console, "error", () => {});
  const exporter = new InMemorySpanExporter();
  trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }));
  const manual = fs.readFileSync(path.join(packageRoot, "docs/guide/operations.md"), "utf8");
  const recipe = makeFolder({ "tracing.mjs": /```js title="tracing.mjs"\n(.*?)```/s.exec(manual)![1] });
  fs.symlinkSync(path.join(packageRoot, "node_modules"), path.join(recipe, "node_modules"));
  await import(pathToFileURL(path.join(recipe, "tracing.mjs")).href);

  const peer = http.createServer((_request, response) => response.end()).listen(0, "127.0.0.1");
  t.after(() => peer.close());
  await once(peer, "listening");
  const INSERT = "insert into t values (?)";
  const out = await buildFor(
    "node",
    makeFolder({
      "atp.config.json": JSON.stringify({ setup: "setup.sql", database: "sqlite::memory:" }),
      "setup.sql": "create table t (n int not null, primary key (n))",
      "index.atp": `<SERVER>s = new atp.SQL("${INSERT}"); s.execute(1); s.execute(1);
        h = new Inet.HTTP("http://127.0.0.1:${(peer.address() as AddressInfo).port}/rates?key=secret");
        h.timeout = 0; h.GET();
        new atp.buffer("cobol").send("=loopback", "echo");</SERVER>`,
      "fails.atp": '<SERVER>throw "no"</SERVER>',
    }),
  );
  const { default: site } = await import(pathToFileURL(path.join(out, "site.mjs")).href);
  t.after(() => site.close());
  await site.render("/index.atp");
  await assert.rejects(site.render("/fails.atp"));

  const spans = exporter.getFinishedSpans();
  const nameOf = (id?: string) => spans.find((span) => span.spanContext().spanId === id)?.name;
  assert.deepEqual(
    spans.map((span) => [span.name, nameOf(span.parentSpanContext?.spanId), span.status.code === SpanStatusCode.ERROR]),
    [
      ["SQL", "index.atp", false],
      ["SQL", "index.atp", true],
      ["GET /rates", "index.atp", false],
      ["=loopback echo", "index.atp", false],
      ["index.atp", undefined, false],
      ["fails.atp", undefined, true],
    ],
  );
  assert.equal(spans[0].attributes["db.query.text"], INSERT);
});
