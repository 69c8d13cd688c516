// Checks the site of a stage, and makes the requests that its samples describe.
import assert from "node:assert/strict";
import path from "node:path";
import { createCompiledSite } from "../../compiler/build/compiled-site.ts";
import { targetNamed } from "../../compiler/build/targets.ts";
import { checkSite } from "../../compiler/commands/check/index.ts";
import { Report } from "../../compiler/diagnostics/diagnostic.ts";
import { formatDiagnostic } from "../../compiler/diagnostics/format.ts";
import { listPages, loadSite } from "../../compiler/site/load-site.ts";
import { admit } from "../../runtime/request/admit.ts";
import type { Incoming } from "../../runtime/request/incoming.ts";
import { readMultipart } from "../../runtime/request/multipart.ts";
import { takeBody } from "../../runtime/support/reply.ts";
import type { Sample } from "./manual.ts";
import type { Mock } from "./mock.ts";
import type { Stage } from "./stages.ts";

export interface Visitor extends AsyncDisposable {
  pages: string[];
  /** Gives the headers and the body. */
  visit(page: string, marks: Sample["marks"]): Promise<string>;
}

/** Fails unless `atpc check` reports just what the samples are marked with. */
export async function checkStage({ root, samples }: Stage): Promise<void> {
  const report = new Report();
  const site = loadSite(root, report);
  if (listPages(site).length > 0) await checkSite(site, targetNamed("node"), report);
  const expected = new Set(samples.flatMap(({ marks }) => marks.reports?.split(" ") ?? []));
  const found = new Set(report.all.map(({ code }) => code));
  assert.deepEqual(found, expected, report.all.map((each) => formatDiagnostic(each)).join("\n") || undefined);
}

export async function openStage({ root }: Stage, mock: Mock): Promise<Visitor> {
  const site = loadSite(root, new Report());
  // No sample reaches beyond this machine, or a database that it does not make.
  const config = { ...JSON.parse(mock.redirect(JSON.stringify(site.config))), allowHosts: ["127.0.0.1"] };
  const env = config.database?.startsWith("postgres") ? { ATP_DATABASE_URL: "sqlite::memory:" } : {};
  const log: string[] = [];
  const options = { env, log: (line: string) => void log.push(line), onDiagnostics() {} };
  const runner = listPages(site).length > 0 ? await createCompiledSite({ ...site, config }, options) : undefined;
  const cookies = new Map<string, string>();

  async function answer(incoming: Incoming) {
    const reply = await runner!.run(incoming.scriptName.slice(1), incoming);
    return { status: reply.status, headers: reply.headers, body: Buffer.from(takeBody(reply)).toString() };
  }

  return {
    pages: runner?.pages.map((page) => path.join(root, page)) ?? [],
    async visit(page, marks) {
      mock.answer = marks.mock ? async () => ({ status: 200, body: marks.mock! }) : answer;
      log.length = 0;
      const incoming = await requestFor(`/${path.relative(root, page)}`, marks, [...cookies.values()].join("; "));
      assert.equal(admit(incoming, config.limits, readMultipart), undefined);
      const { status, headers, body } = await answer(incoming);
      assert.equal(status < 400 ? undefined : String(status), marks.status, `status ${status}: ${log.join("\n")}`);
      const head = headers.map((part, i) => (i % 2 === 0 ? `${part}: ` : `${part}\n`)).join("");
      for (const [, cookie, name] of head.matchAll(/^Set-Cookie: ((.*?)=[^;\n]*)/gim)) cookies.set(name, cookie);
      return `Status: ${status}\n${head}\n${body}\n${log.join("\n")}`;
    },
    [Symbol.asyncDispose]: async () => runner?.close(),
  };
}

async function requestFor(scriptName: string, marks: Sample["marks"], cookie: string): Promise<Incoming> {
  const content = contentOf(marks);
  return {
    method: content ? "POST" : "GET",
    scriptName,
    pathInfo: "",
    query: marks.query ?? "",
    headers: ["Host", "localhost", ...(cookie ? ["Cookie", cookie] : []), ...[...(content?.headers ?? [])].flat()],
    body: new Uint8Array((await content?.arrayBuffer()) ?? []),
    variables: { REMOTE_ADDR: "127.0.0.1" },
  };
}

function contentOf({ post, json, upload }: Sample["marks"]): Response | undefined {
  if (post !== undefined) return new Response(new URLSearchParams(post));
  if (json !== undefined) return Response.json(JSON.parse(json));
  if (upload === undefined) return undefined;
  const form = new FormData();
  for (const [field, text] of new URLSearchParams(upload)) form.append(field, new File([text], "upload.txt"));
  return new Response(form);
}
