import type { Command } from "commander";
import type { Awaitable } from "../../../runtime/support/awaitable.ts";
import type { LogDetail } from "../../../runtime/support/log.ts";
import { type Failure, type Reply, takeBody } from "../../../runtime/support/reply.ts";
import type { Incoming } from "../../../runtime/request/incoming.ts";
import { Guard } from "../../../runtime/site/guard.ts";
import { Report } from "../../diagnostics/diagnostic.ts";
import { formatFrame, withCallers } from "../../diagnostics/format.ts";
import { printDiagnostics, stderrFormat } from "../../diagnostics/print.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import type { Site } from "../../site/site.ts";
import { exitWhenFlushed, SITE_HAS_ERRORS } from "../terminal.ts";

interface Options {
  post?: boolean;
  headers?: boolean;
  interpret?: boolean;
  user?: string;
}

export function addRun(program: Command): void {
  program
    .command("run")
    .description("run one page and print its body")
    .argument("<page>", "the page's file")
    .argument("[fields...]", "request fields, each as name=value")
    .option("--post", "send the fields as a form, not in the query")
    .option("--headers", "print the status and the headers first")
    .option("--interpret", "run the script as written, without compiling it")
    .option("--user <name>", "run as if this user had given a password, in REMOTE_USER")
    .action(run);
}

async function run(page: string, fields: string[], options: Options): Promise<void> {
  const form = encodeFields(fields);
  const report = new Report();
  const { site, name } = (await import("../../build/open-page.ts")).openPage(page, report);
  printDiagnostics(report.all);
  if (report.hasErrors) return void (process.exitCode = SITE_HAS_ERRORS);
  const route = { kind: "page", name, scriptName: `/${name}`, pathInfo: "" } as const;
  const { variables } = new Guard(site.config.paths, { env: process.env, log: console.error }).trust("/", route);
  if (!variables) return void (process.exitCode = SITE_HAS_ERRORS);

  const createRunner = options.interpret
    ? (await import("../../interpret/index.ts")).createInterpretedSite
    : (await import("../../build/compiled-site.ts")).createCompiledSite;
  const runnerOptions = {
    pages: [name],
    env: process.env,
    log,
    onDiagnostics(diagnostics: Report["all"]) {
      printDiagnostics(diagnostics);
      report.add(...diagnostics);
    },
  };
  const runner = await createRunner(site, runnerOptions);
  const incoming = toIncoming(name, form, variables, options);
  const reply = await (options.interpret
    ? runner.run(name, incoming)
    : runWatched(site, () => runner.run(name, incoming)));
  const output = Buffer.concat([Buffer.from(options.headers ? headOf(reply) : "", "latin1"), takeBody(reply)]);
  await runner.close();
  if (reply.failure && !report.hasErrors) printFrame(site, reply.failure);
  if (!reply.failure || (options.headers && !report.hasErrors)) process.stdout.write(output);
  await exitWhenFlushed(reply.failure ? SITE_HAS_ERRORS : 0);
}

/** A compiled page runs on this thread, and the watchdog may unwind all that called it. */
async function runWatched(site: Site, runPage: () => Awaitable<Reply>): Promise<Reply> {
  const { startWatchdog } = await import("../../../runtime/hosts/node/watchdog.ts");
  let settle: (reply: Awaitable<Reply>) => void;
  const replied = new Promise<Reply>((resolve) => (settle = resolve));
  const stop = startWatchdog({ limits: site.config.limits, log, onAbandoned: (_incoming, reply) => settle(reply) });
  // Nothing else keeps the process alive between the unwinding and the watchdog's word of it.
  const alive = setInterval(() => {}, 1000);
  setImmediate(() => settle(runPage()));
  const reply = await replied;
  clearInterval(alive);
  await stop();
  return reply;
}

function log(line: string, { stack = [] }: LogDetail = {}): void {
  console.error(withCallers(line, stack));
}

function encodeFields(fields: readonly string[]): string {
  const form = new URLSearchParams();
  for (const field of fields) {
    const equals = field.indexOf("=");
    if (equals < 1) throw new UsageError(`"${field}" is not a field; write name=value`);
    form.append(field.slice(0, equals), field.slice(equals + 1));
  }
  return form.toString();
}

function toIncoming(name: string, form: string, variables: Incoming["variables"], { post, user }: Options): Incoming {
  return {
    method: post ? "POST" : "GET",
    scriptName: `/${name}`,
    pathInfo: "",
    query: post ? "" : form,
    headers: ["Host", "localhost", ...(post ? ["Content-Type", "application/x-www-form-urlencoded"] : [])],
    body: new TextEncoder().encode(post ? form : ""),
    variables: { REMOTE_ADDR: "127.0.0.1", ...variables, ...(user && { AUTH_TYPE: "Basic", REMOTE_USER: user }) },
  };
}

function headOf({ status, headers }: Reply): string {
  let head = `Status: ${status}\n`;
  for (let i = 0; i < headers.length; i += 2) head += `${headers[i]}: ${headers[i + 1]}\n`;
  return `${head}\n`;
}

/** The log has given the position and the message. */
function printFrame(site: Site, { position }: Failure): void {
  const [, name, line, column] = /^(.*):(\d+):(\d+)$/.exec(position) ?? [];
  if (!name || !site.find(name)) return;
  const file = site.read(name, new Report());
  const lineStart = file.lineStarts[Number(line) - 1];
  if (lineStart !== undefined) console.error(formatFrame(file.span(lineStart + Number(column) - 1), stderrFormat()));
}
