// From starting a process to its first whole response. The kinds take turns, so that a slow spell falls on all.
import { spawn } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import { text } from "node:stream/consumers";
import { takeTurns } from "../rounds.ts";
import { scratchFolder } from "../scratch.ts";
import { buildHello } from "./sites.ts";

type Host = "node" | "lambda";

const ONE_LINE: Record<Host, string> = {
  node: 'import http from "node:http"; const s = http.createServer((q, r) => r.end("Hello, Ada!")).listen(0, "127.0.0.1", () => console.log(`http://127.0.0.1:${s.address().port}/`));',
  lambda: 'export const handler = async () => ({ statusCode: 200, body: "Hello, Ada!" });',
};

const EVENT = { version: "2.0", rawPath: "/", rawQueryString: "name=Ada", requestContext: { http: { method: "GET" } } };

/** Stands in for Lambda's own bootstrap, which does more and so would lower the ratio. */
const BOOTSTRAP = `const { handler } = await import(process.argv[2]); console.log((await handler(${JSON.stringify(EVENT)})).body);`;

export interface ColdStarts {
  /** Medians, in milliseconds. */
  oneLine: number;
  hundredPages: number;
  thousandPages: number;
}

export async function measureColdStarts(host: Host, rounds: number): Promise<ColdStarts> {
  const bootstrap = `${scratchFolder({ "bootstrap.mjs": BOOTSTRAP })}/bootstrap.mjs`;
  const folders = [
    scratchFolder({ "index.mjs": ONE_LINE[host] }),
    await buildHello(host, 100),
    await buildHello(host, 1000),
  ];
  const spreads = await takeTurns(folders, rounds, (folder) =>
    start(host, [...(host === "lambda" ? [bootstrap] : []), `${folder}/index.mjs`]),
  );
  const [oneLine, hundredPages, thousandPages] = spreads.map(({ median }) => median);
  return { oneLine, hundredPages, thousandPages };
}

async function start(host: Host, args: string[]): Promise<number> {
  const started = performance.now();
  const child = spawn(process.execPath, args, { env: { PORT: "0" }, stdio: ["ignore", "pipe", "inherit"] });
  const exit = once(child, "exit");
  try {
    const line = String((await Promise.race([once(child.stdout, "data"), exit]))[0]);
    const body = host === "lambda" ? line : await get(`${/http:\S+/.exec(line)?.[0]}?name=Ada`);
    if (!body.includes("Hello, Ada!")) throw new Error(`the response is wrong: ${body}`);
    return performance.now() - started;
  } finally {
    child.kill("SIGKILL");
    await exit;
  }
}

async function get(url: string): Promise<string> {
  return text((await once(http.get(url, { agent: false }), "response"))[0]);
}
