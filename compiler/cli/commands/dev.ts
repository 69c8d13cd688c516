import type { Command } from "commander";
import type { MountOptions } from "../../commands/dev/mount.ts";
import { type Diagnostic, Report } from "../../diagnostics/diagnostic.ts";
import { printDiagnostics } from "../../diagnostics/print.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import { count } from "../../diagnostics/wording.ts";
import { openSite } from "../open-site.ts";
import { exitWhenFlushed } from "../terminal.ts";

interface Options {
  port?: string;
  host?: string;
  open?: boolean;
  interpret?: boolean;
  tools?: boolean;
}

/** V8 keeps ten, and the runtime's own take some of those. */
const STACK_FRAMES = 100;

export function addDev(program: Command): void {
  program
    .command("dev")
    .description("serve a site, compile it as you save, and reload the browser")
    .argument("[site]", "the site's folder", ".")
    .option("-p, --port <n>", "the port (default: PORT, else 3000)")
    .option("--host <address>", "the address to listen on, such as 0.0.0.0 for all (default: 127.0.0.1)")
    .option("--open", "show the site in a browser")
    .option("--interpret", "run scripts as written, without compiling them")
    .option("--tools", "also serve the SQL, dictionary and WSDL tools, at /_tools/")
    .action(dev);
}

async function dev(folder: string, options: Options): Promise<void> {
  const { port = process.env.PORT || "3000", interpret } = options;
  if (!/^\d+$/.test(port) || Number(port) > 65535) {
    throw new UsageError(`the port must be a number from 0 to 65535, not "${port}"`);
  }
  await openSite(folder, new Report());
  Error.stackTraceLimit = STACK_FRAMES;
  const { startDevServer } = await import("../../commands/dev/server.ts");
  const terminal = onTerminal();
  const tools = options.tools ? await (await import("../../commands/dev/tools.ts")).Tools.open(terminal) : undefined;
  const server = await startDevServer(
    [{ ...terminal, folder, prefix: "", interpret, tools }],
    Number(port),
    options.host || undefined,
  );
  process.on("unhandledRejection", (error) =>
    console.error(`a promise failed and nothing waited for it: ${String(error)}`),
  );
  const stop = (): void => {
    process.off("SIGINT", stop).off("SIGTERM", stop);
    void server.close().then(() => exitWhenFlushed(0));
  };
  process.on("SIGINT", stop).on("SIGTERM", stop);
  console.log(`Listening on ${server.url}`);
  if (tools) console.log(`Tools on ${new URL(tools.prefix, server.url).href}/ ${tools.signInAdvice}`);
  if (!server.isLocal)
    console.error("Other machines can reach this server, and its error pages show the site's source.");
  if (options.open) (await import("../../commands/dev/open-browser.ts")).openBrowser(server.url, terminal.log);
}

function onTerminal(): Omit<MountOptions, "folder" | "prefix"> {
  // A fault in an include is told once for each save, however many pages meet it.
  const told = new WeakMap<object, Report>();
  const isNews = (diagnostic: Diagnostic): boolean => {
    const report = told.get(diagnostic.span.file) ?? new Report();
    const before = report.all.length;
    told.set(diagnostic.span.file, report);
    report.add(diagnostic);
    return report.all.length > before;
  };
  return {
    env: process.env,
    log: (line, { stack = [] } = {}) => console.error([line, ...(stack.length > 1 ? stack : [])].join("\n    at ")),
    onDiagnostics: (diagnostics) => printDiagnostics(diagnostics.filter(isNews)),
    onRebuilt({ files, pages, milliseconds }) {
      const changed = files.length === 1 ? files[0] : count(files.length, "file");
      console.log(
        `${changed} changed${pages > 0 ? `: compiled ${count(pages, "page")} in ${Math.ceil(milliseconds)} ms` : ""}`,
      );
    },
  };
}
