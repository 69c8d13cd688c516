import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/**
 * Each workload is a folder here: a site with `page.atp`, the same page for each other engine, and a `data.ts` whose
 * `nextData` gives the data of the next render.
 */
export const WORKLOADS: Readonly<Record<string, string>> = {
  table: "100-row table, five escaped values a row",
};

export interface Workload {
  folder: string;
  nextData(): object;
  template(extension: string): string;
}

export async function loadWorkload(name: string): Promise<Workload> {
  const folder = new URL(`${name}/`, import.meta.url);
  const { nextData } = await import(new URL("data.ts", folder).href);
  return {
    folder: fileURLToPath(folder),
    nextData,
    template: (extension) => readFileSync(new URL(`page.${extension}`, folder), "utf8"),
  };
}
