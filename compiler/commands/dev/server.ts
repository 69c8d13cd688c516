import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { UsageError } from "../../diagnostics/usage-error.ts";
import { Mount, type MountOptions } from "./mount.ts";
import { Reloader } from "./reloader.ts";

export interface DevServer {
  /** With its final slash. */
  url: string;
  mounts: Mount[];
  close(): Promise<void>;
}

const HOST = "127.0.0.1";
/** A page elsewhere can point its own name at 127.0.0.1, and would then be able to read errors and their source. */
const LOCAL_NAME = /^(127\.0\.0\.1|\[::1\]|([\w.-]+\.)?localhost)(:\d+)?$/i;

/**
 * Serves sites on the loopback address, each under its prefix.
 * @example await startDevServer([{ ...options, folder: "shop", prefix: "" }, { ...options, folder: "tools", prefix: "/tools" }], 3000);
 */
export async function startDevServer(sites: readonly MountOptions[], port: number): Promise<DevServer> {
  const reloader = new Reloader();
  const mounts: Mount[] = [];

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!LOCAL_NAME.test(request.headers.host ?? "localhost")) {
      return refuse(response, 403, "atpc dev answers only as localhost or 127.0.0.1.");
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
  await new Promise<void>((resolve, reject) => server.on("error", reject).listen(port, HOST, resolve)).catch(
    ({ code }: NodeJS.ErrnoException) => {
      throw new UsageError(`cannot listen on ${HOST}:${port} (${code}); name another port with --port`);
    },
  );
  const ready = openMounts();
  await ready.catch(async (error: unknown) => {
    await close();
    throw error;
  });
  return { url: `http://${HOST}:${(server.address() as AddressInfo).port}/`, mounts, close };
}

function refuse(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { "Content-Type": "text/plain; charset=utf-8" }).end(`${text}\n`);
}
