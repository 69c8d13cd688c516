import path from "node:path";
import type { Plugin } from "esbuild";
import type { SiteContents } from "../site-module.ts";
import type { PageOutput } from "../../page/emit/index.ts";
import { packageRoot } from "../../package/root.ts";

/** An import within the runtime that only some sites need. Files are named from `runtime/`. */
type Optional = [importer: string, file: string, name: string, isNeeded: (contents: SiteContents) => boolean];

const OPTIONAL: readonly Optional[] = [
  ["page/atp.ts", "request/request.ts", "readRequest", somePage((page) => names(page, "request"))],
  [
    "page/atp.ts",
    "request/members.ts",
    "RequestMembers",
    somePage((page) => ["requestValues", "requestText", "cookie"].some((member) => names(page, member))),
  ],
  ["page/atp.ts", "page/describe-field.ts", "describeField", somePage((page) => names(page, "describe"))],
  ["page/atp.ts", "output/money.ts", "formatMoney", somePage((page) => names(page, "formatMoney"))],
  ["page/atp.ts", "output/percent-encode.ts", "percentEncode", somePage((page) => names(page, "escape"))],
  [
    "page/page.ts",
    "page/response.ts",
    "PageResponse",
    somePage((page) => names(page, "response") || hasMetaHeaders(page)),
  ],
  ["page/run-page.ts", "page/await-page.ts", "awaitPage", somePage(mayWait)],
  ["page/page.ts", "page/service.ts", "Sessions", somePage(() => false)],
  ["request/fields.ts", "request/old-forms.ts", "isOldForm", hasEncoding],
  ["request/multipart.ts", "request/old-forms.ts", "isOldForm", hasEncoding],
  ["site/fetch.ts", "site/static-file.ts", "fileResponse", hasStaticFiles],
  ["hosts/workers/worker.ts", "hosts/workers/assets.ts", "openAsset", hasStaticFiles],
];

const NAMESPACE = "unreached";

/** Leaves out what no request to the site can reach. esbuild alone cannot tell, as it keeps a class whole. */
export function leaveOutUnreached(contents: SiteContents): Plugin {
  const unreached = OPTIONAL.filter(([, , , isNeeded]) => !isNeeded(contents));
  const inRuntime = (file: string): string => path.join(packageRoot, "runtime", file);
  const filter = new RegExp(`/(${OPTIONAL.map(([, file]) => path.basename(file)).join("|")})$`);
  return {
    name: NAMESPACE,
    setup(build) {
      build.onResolve({ filter, namespace: "file" }, (args) => {
        const target = path.resolve(args.resolveDir, args.path);
        const found = unreached.find(([from, file]) => inRuntime(from) === args.importer && inRuntime(file) === target);
        return found && { path: found[1], namespace: NAMESPACE, pluginData: found[2], sideEffects: false };
      });
      build.onLoad({ filter: /^/, namespace: NAMESPACE }, ({ path: file, pluginData: name }) => ({
        contents: `export * from "atpc/runtime/${file}"; export const ${name} = undefined;`,
      }));
    },
  };
}

/** A family's objects hold the page, and may use any of it. */
function somePage(needs: (page: PageOutput) => boolean): Optional[3] {
  return ({ pages }) => [...pages.values()].some((page) => page.families.length > 0 || needs(page));
}

function names({ atpMembers }: PageOutput, member: string): boolean {
  return atpMembers?.has(member) ?? true;
}

/** The page's own are exported; an include's are applied as control passes. */
function hasMetaHeaders({ code }: PageOutput): boolean {
  return /^export const headers\b|\.response\b/m.test(code);
}

function mayWait({ code, imports }: PageOutput): boolean {
  return imports !== undefined || /^export async function render\b/m.test(code);
}

function hasEncoding({ site }: SiteContents): boolean {
  return site.config.encoding !== undefined;
}

function hasStaticFiles({ files }: SiteContents): boolean {
  return Object.keys(files).length > 0;
}
