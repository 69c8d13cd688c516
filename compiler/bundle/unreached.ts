import path from "node:path";
import type { Plugin } from "esbuild";
import type { PageOutput } from "../emit/index.ts";
import { packageRoot } from "./package-root.ts";

/** An export of the runtime that `atp` leads to, and what in a page's module shows that the page needs it. */
interface Optional {
  file: string;
  name: string;
  isReachedBy(page: PageOutput): boolean;
}

const OPTIONAL: readonly Optional[] = [
  { file: "request/request.ts", name: "readRequest", isReachedBy: (page) => names(page, "request") },
  { file: "output/money.ts", name: "formatMoney", isReachedBy: (page) => names(page, "formatMoney") },
  {
    file: "response.ts",
    name: "PageResponse",
    // META tags go through it too.
    isReachedBy: (page) => names(page, "response") || /\.response\b|^export const headers\b/m.test(page.code),
  },
  { file: "service.ts", name: "Sessions", isReachedBy: () => false },
];

const NAMESPACE = "unreached";

/** Leaves out the members of `atp` that no page names. esbuild alone cannot, as they are methods of one class. */
export function leaveOutUnreached(pages: readonly PageOutput[]): Plugin[] {
  // A family's objects hold the page, and may use any of it.
  if (pages.some(({ families }) => families.length > 0)) return [];
  const unreached = new Map(
    OPTIONAL.filter(({ isReachedBy }) => !pages.some(isReachedBy)).map((part) => [inRuntime(part.file), part]),
  );
  const setup: Plugin["setup"] = (build) => {
    build.onResolve({ filter: /^\..*\/(request|money|response|service)\.ts$/, namespace: "file" }, (args) => {
      const part = unreached.get(path.resolve(args.resolveDir, args.path));
      return part && { path: part.file, namespace: NAMESPACE, pluginData: part, sideEffects: false };
    });
    build.onLoad({ filter: /^/, namespace: NAMESPACE }, ({ pluginData: { file, name } }) => ({
      contents: `export * from "atpc/runtime/${file}"; export const ${name} = undefined;`,
    }));
  };
  return [{ name: NAMESPACE, setup }];
}

function names({ atpMembers }: PageOutput, member: string): boolean {
  return atpMembers?.has(member) ?? true;
}

function inRuntime(file: string): string {
  return path.join(packageRoot, "runtime", file);
}
