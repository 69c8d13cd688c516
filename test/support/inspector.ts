import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import fs from "node:fs";
import type { TestContext } from "node:test";
import {
  allGeneratedPositionsFor,
  LEAST_UPPER_BOUND,
  originalPositionFor,
  sourceContentFor,
  TraceMap,
} from "@jridgewell/trace-mapping";
import { printed } from "./processes.ts";

export interface Stop {
  /** As the map names it. */
  source: string;
  line: number;
  /** That line, from the text in the map. */
  text: string;
  /** Of the expression that was given with the breakpoint. */
  value: unknown;
}

/** It passes the inspector's messages on, since Node 20 has a WebSocket only behind a flag. */
const RELAY = `
  const socket = new WebSocket(process.argv[1]);
  socket.onopen = () => process.send("open");
  socket.onmessage = ({ data }) => process.send(data);
  process.on("message", (data) => socket.send(data));`;

/**
 * Runs a server under a debugger that works as an editor's does: it holds each script that has a source map, and sets
 * the breakpoints that fall in it. `breakpoints` has, by the end of a source's name, a line and an expression.
 */
export async function debugServer(t: TestContext, args: string[], breakpoints: Record<string, [number, string]>) {
  const server = spawn(process.execPath, ["--inspect-brk=127.0.0.1:0", ...args], {
    env: { ...process.env, PORT: "0" },
  });
  t.after(() => server.kill("SIGKILL"));
  const [address] = await printed({ stdout: server.stderr }, /ws:\S+(?=\s)/);
  const flags = "WebSocket" in globalThis ? [] : ["--experimental-websocket"];
  const relay = spawn(process.execPath, [...flags, "-e", RELAY, address], {
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  t.after(() => relay.kill());
  await once(relay, "message");

  const events = new EventEmitter();
  let count = 0;
  relay.on("message", (data: string) => {
    const { id, method, params, result } = JSON.parse(data);
    events.emit(String(id ?? method), params ?? result);
  });
  const send = async (method: string, params?: object) => {
    relay.send(JSON.stringify({ id: ++count, method, params }));
    return (await once(events, String(count)))[0];
  };

  const maps = new Map<string, TraceMap>();
  const expressions = new Map<string, string>();
  const stops: Stop[] = [];
  let placing: Promise<unknown> = Promise.resolve();
  events.on("Debugger.scriptParsed", ({ scriptId, url, sourceMapURL }) => {
    if (!sourceMapURL || !url.startsWith("file:") || url.includes("node_modules")) return;
    const json = sourceMapURL.startsWith("data:")
      ? Buffer.from(sourceMapURL.split(",")[1], "base64").toString()
      : fs.readFileSync(new URL(sourceMapURL, url), "utf8");
    const map = new TraceMap(json);
    maps.set(scriptId, map);
    for (const [name, [line, expression]] of Object.entries(breakpoints)) {
      const source = map.sources.find((each) => each!.endsWith(name));
      if (!source) continue;
      const [at] = allGeneratedPositionsFor(map, { source, line, column: 0, bias: LEAST_UPPER_BOUND });
      const location = { scriptId, lineNumber: at.line! - 1, columnNumber: at.column };
      placing = placing.then(async () =>
        expressions.set((await send("Debugger.setBreakpoint", { location })).breakpointId, expression),
      );
    }
  });
  events.on("Debugger.paused", async ({ callFrames: [{ callFrameId, location }], hitBreakpoints }) => {
    await placing;
    const expression = expressions.get(hitBreakpoints?.[0]);
    if (expression) {
      const map = maps.get(location.scriptId)!;
      const { source, line } = originalPositionFor(map, {
        line: location.lineNumber + 1,
        column: location.columnNumber,
      });
      assert.ok(source !== null);
      const { result } = await send("Debugger.evaluateOnCallFrame", { callFrameId, expression });
      stops.push({
        source,
        line,
        text: sourceContentFor(map, source)!.split("\n")[line - 1].trim(),
        value: result.value,
      });
    }
    await send("Debugger.resume");
  });
  await send("Debugger.enable");
  await send("Debugger.setInstrumentationBreakpoint", { instrumentation: "beforeScriptWithSourceMapExecution" });
  await send("Runtime.runIfWaitingForDebugger");
  const [url] = await printed(server, /http:\S+(?=\s)/);
  return { url, stops };
}
