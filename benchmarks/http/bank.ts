// The bank's statement page, signed in, against the same page on Fastify and Eta.
import assert from "node:assert/strict";
import path from "node:path";
import { build } from "../../compiler/index.ts";
import { packageRoot } from "../../compiler/package/root.ts";
import { formatSpread, ratio, type Result } from "../result.ts";
import { timesOf } from "../rounds.ts";
import { scratchFolder } from "../scratch.ts";
import { formatTable } from "../table.ts";
import { measureCpu, startServer } from "./cpu.ts";

export async function measureBank(): Promise<Result[]> {
  const folder = scratchFolder();
  const [out, database] = ["dist", "bank.db"].map((name) => path.join(folder, name));
  await build(path.join(packageRoot, "examples/homebank"), { out });
  const ours = await startServer(path.join(out, "index.mjs"), [], { ATP_DATABASE_URL: `sqlite:${database}` });
  const cookie = await signIn(ours.port);
  const theirs = await startServer(new URL("fastify-bank.ts", import.meta.url), [database]);
  const [page, same] = await Promise.all(
    [ours, theirs].map(async ({ port }) => {
      const response = await fetch(`http://127.0.0.1:${port}/statement.atp`, { headers: { cookie } });
      return (await response.text()).replace(/\s+/g, " ").trim();
    }),
  );
  assert.match(page, /Butter &amp; eggs/);
  assert.equal(same, page);
  const load = { head: `GET /statement.atp HTTP/1.1\r\nCookie: ${cookie}`, end: "</html>" };
  const [atpc, fastify] = await measureCpu([ours, theirs], load, 11);
  const row = ["The bank's statement", ...[atpc, fastify].map(formatSpread)];
  console.log(`${formatTable([["µs of CPU a request", "atpc", "Fastify and Eta"], row])}\n`);
  return [ratio("The bank's statement over HTTP, against Fastify with Eta", timesOf(fastify, atpc), { least: 1.2 })];
}

async function signIn(port: number): Promise<string> {
  const url = `http://127.0.0.1:${port}/signin.atp`;
  const cookieOf = ({ headers }: Response): string => headers.getSetCookie()[0].split(";")[0];
  const form = await fetch(url);
  const token = /name="token" value="(\w+)"/.exec(await form.text())![1];
  const body = new URLSearchParams({ token, customer: "1001", password: "homebank" });
  return cookieOf(await fetch(url, { method: "POST", body, headers: { cookie: cookieOf(form) }, redirect: "manual" }));
}
