import { spawn } from "node:child_process";

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer.exe" };

/** Shows a URL in the program that `BROWSER` names, else in the user's usual one. */
export function openBrowser(url: string, log: (line: string) => void): void {
  const program = process.env.BROWSER || (OPENERS[process.platform] ?? "xdg-open");
  spawn(program, [url], { stdio: "ignore", detached: true })
    .on("error", () => log(`cannot run ${program} to open ${url}; set BROWSER to your browser's program`))
    .unref();
}
