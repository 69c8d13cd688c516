import type { NodeSite } from "./folder.ts";
import { listen } from "./server.ts";

/** Serves a site as the whole of a process, on `PORT` and `HOST`, until SIGINT or SIGTERM. A second signal ends it at once. */
export async function serve(site: NodeSite): Promise<void> {
  const port = process.env.PORT || "3000";
  const host = process.env.HOST || "127.0.0.1";
  if (!/^\d+$/.test(port) || Number(port) > 65535) exit(site, `PORT must be a number from 0 to 65535, not "${port}"`);
  try {
    site.start?.();
  } catch (error) {
    exit(site, (error as Error).message);
  }
  const server = await listen(site, Number(port), host).catch((error: NodeJS.ErrnoException) =>
    exit(site, `Cannot listen on ${host}:${port} (${error.code}). Set PORT or HOST to another.`),
  );
  // One page's forgotten promise is no reason to drop every other visitor.
  process.on("unhandledRejection", (error) => site.log(`a promise failed and nothing waited for it: ${String(error)}`));
  const stop = (): void => {
    process.off("SIGINT", stop).off("SIGTERM", stop);
    void server.close().then(() => process.exit());
  };
  process.on("SIGINT", stop).on("SIGTERM", stop);
  console.log(`Listening on ${server.url}`);
}

function exit(site: NodeSite, message: string): never {
  site.log(message);
  process.exit(1);
}
