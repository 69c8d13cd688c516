import type { BuiltSite } from "../../site/served-site.ts";
import { createLog, type Log } from "../../support/log.ts";
import { supervisionOfThread } from "../../support/supervision.ts";
import { SUPERVISED, superviseProcesses, wantedProcesses } from "./cluster.ts";
import { openOwnBuild } from "./own-build.ts";
import { listen, urlOf } from "./server.ts";
import { startWatchdog } from "./watchdog.ts";

/**
 * Serves a build as the whole of a process, on `PORT` and `HOST`, until SIGINT or SIGTERM. A second signal ends it at
 * once. `entryUrl` is as for `openFolder`.
 */
export async function serve(built: BuiltSite, entryUrl: string): Promise<void> {
  const log = createLog(process.env);
  const port = process.env.PORT || "3000";
  const host = process.env.HOST || "127.0.0.1";
  try {
    if (!/^\d+$/.test(port) || Number(port) > 65535)
      throw new Error(`PORT must be a number from 0 to 65535, not "${port}"`);
    const count = wantedProcesses();
    const url = count
      ? urlOf(host, await superviseProcesses(count, Number(port), host, log))
      : await serveHere(built, entryUrl, Number(port), host, log);
    if (!process.env[SUPERVISED]) console.log(`Listening on ${url}`);
  } catch (error) {
    const { syscall = "", code, message } = error as NodeJS.ErrnoException;
    const isAddress = /^(listen|bind|getaddrinfo)$/.test(syscall);
    log(isAddress ? `Cannot listen on ${host}:${port} (${code}). Set PORT or HOST to another.` : message, {
      kind: "failure",
    });
    process.exit(1);
  }
}

async function serveHere(built: BuiltSite, entryUrl: string, port: number, host: string, log: Log): Promise<string> {
  const isSupervised = Boolean(process.env[SUPERVISED]);
  supervisionOfThread().logsAccess = true;
  const site = openOwnBuild(built, entryUrl);
  site.start?.();
  const server = await listen(site, port, host, log);
  const stopWatchdog = startWatchdog({
    limits: site.limits,
    log,
    onAbandoned: server.answerAbandoned,
    onUnwound: server.failStranded,
    isReplaceable: isSupervised,
  });
  // One page's forgotten promise is no reason to drop every other visitor.
  process.on("unhandledRejection", (error) => log(`a promise failed and nothing waited for it: ${String(error)}`));
  let isStopping = false;
  const stop = (): void => {
    // Ctrl-C reaches a supervised process twice: from the terminal, and passed on. Its supervisor counts the signals.
    if (!isSupervised) process.off("SIGINT", stop).off("SIGTERM", stop);
    if (isStopping) return;
    isStopping = true;
    void server
      .close()
      .then(stopWatchdog)
      .then(() => process.exit());
  };
  process.on("SIGINT", stop).on("SIGTERM", stop);
  return server.url;
}
