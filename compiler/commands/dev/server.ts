import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { type AddressInfo, isIP } from "node:net";
import os from "node:os";
import { UsageError } from "../../diagnostics/usage-error.ts";
import { Mount, type MountOptions } from "./mount.ts";
import { Reloader } from "./reloader.ts";

export interface DevServer {
  /** With its final slash. */
  url: string;
  /** Whether only this machine can reach it. */
  isLocal: boolean;
  mounts: Mount[];
  close(): Promise<void>;
}

const LOOPBACK = "127.0.0.1";
const LOCAL_NAME = /^(127\.0\.0\.1|::1|([\w.-]+\.)?localhost)$/;

/**
 * Serves sites each under its prefix, on the loopback address unless `host` is another.
 * @example await startDevServer([{ ...options, folder: "shop", prefix: "" }, { ...options, folder: "tools", prefix: "/tools" }], 3000);
 */
export async function startDevServer(
  sites: readonly MountOptions[],
  port: number,
  host = LOOPBACK,
): Promise<DevServer> {
  const reloader = new Reloader();
  const mounts: Mount[] = [];

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!isOwnName(request.headers.host ?? "localhost", host)) {
      const names = host === LOOPBACK ? "localhost or 127.0.0.1" : "localhost, its own name or an IP address";
      return refuse(response, 403, `atpc dev answers only as ${names}.`);
    }
    if (reloader.handle(request, response)) return;
    await ready;
    const url = request.url!;
    const mount = mounts.find(
      ({ prefix }) => !prefix || (url.startsWith(prefix) && /^([/?]|$)/.test(url.slice(prefix.length))),
    );
    if (!mount) return refuse(response, 404, "Not Found");
    const rest = url.slice(mount.prefix.length);
    if (!mount.prefix || rest.startsWith("/")) return mount.handle(request, response);
    response.writeHead(302, { Location: `${mount.prefix}/${rest}` }).end();
  }

  async function close(): Promise<void> {
    server.close().closeAllConnections();
    for (const mount of mounts) await mount.close();
  }

  async function openMounts(): Promise<void> {
    for (const site of sites.toSorted((a, b) => b.prefix.length - a.prefix.length))
      mounts.push(await Mount.open(site, reloader));
  }

  const server = createServer((request, response) => {
    handle(request, response).catch((error: unknown) => refuse(response, 500, String(error)));
  });
  await new Promise<void>((resolve, reject) => server.on("error", reject).listen(port, host, resolve)).catch(
    ({ code }: NodeJS.ErrnoException) => {
      const isPort = code === "EADDRINUSE" || code === "EACCES";
      const wayOut = isPort ? "name another port with --port" : "name an address of this machine with --host";
      throw new UsageError(`cannot listen on ${host}:${port} (${code}); ${wayOut}`);
    },
  );
  const ready = openMounts();
  await ready.catch(async (error: unknown) => {
    await close();
    throw error;
  });
  const bound = server.address() as AddressInfo;
  const name = /^(0\.0\.0\.0|::)$/.test(bound.address) ? LOOPBACK : isIP(host) === 6 ? `[${host}]` : host;
  return { url: `http://${name}:${bound.port}/`, isLocal: /^(127\.|::1$)/.test(bound.address), mounts, close };
}

/** A page elsewhere can point its own name at this server, and would then be able to read errors and their source. */
function isOwnName(header: string, host: string): boolean {
  const name = header
    .toLowerCase()
    .replace(/:\d+$/, "")
    .replace(/^\[(.*)\]$/, "$1");
  if (LOCAL_NAME.test(name)) return true;
  return host !== LOOPBACK && (isIP(name) > 0 || [host, os.hostname()].some((each) => each.toLowerCase() === name));
}

function refuse(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { "Content-Type": "text/plain; charset=utf-8" }).end(`${text}\n`);
}
