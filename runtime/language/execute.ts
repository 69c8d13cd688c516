import type { Atp } from "../page/atp.ts";
import type { Awaitable } from "../support/awaitable.ts";
import { resourceKey } from "../page/page.ts";

/** Gives `atp` its `execute`. `files` are by path from the site's root, and `folder` is the page's, with its slash. */
export function executing<A extends Atp>(
  atp: A,
  folder: string,
  files: Record<string, () => Awaitable<void>>,
): A & { execute(file: unknown): Awaitable<void> } {
  const execute = (file: unknown): Awaitable<void> => {
    const written = String(file).replaceAll("\\", "/");
    const steps: string[] = [];
    for (const step of (written.startsWith("/") ? written : folder + written).split("/")) {
      if (step === ".." && steps.length > 0 && steps.at(-1) !== "..") steps.pop();
      else if (step !== "" && step !== ".") steps.push(step);
    }
    const path = steps.join("/");
    const name = Object.hasOwn(files, path)
      ? path
      : Object.keys(files).find((other) => resourceKey(other) === resourceKey(path));
    if (name === undefined) throw new Error(`atp.execute: the site has no file ${written} that this page can run`);
    return files[name]();
  };
  return Object.assign(atp, { execute });
}
