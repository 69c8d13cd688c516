import { textReply } from "../../support/reply.ts";
import { fetchFrom, toResponse } from "../../site/fetch.ts";
import { type BuiltSite, openBuiltSite, type ServedSite } from "../../site/served-site.ts";
import { type Assets, openAsset } from "./assets.ts";
import { locateIn } from "./locate.ts";

interface Bindings {
  ASSETS?: Assets;
  HYPERDRIVE?: { connectionString: string };
  ATP_BASE_PATH?: string;
}

export function toWorker(built: BuiltSite): { fetch(request: Request, bindings?: Bindings): Promise<Response> } {
  const loaded = new Map();
  let site: ServedSite | undefined;
  return {
    async fetch(request, bindings = {}) {
      // Bindings come only with a request, and are the same for all.
      site ??= openBuiltSite(
        built,
        {
          env: { ATP_DATABASE_URL: bindings.HYPERDRIVE?.connectionString, ...bindings },
          deployment: {},
          platform: "workers",
          locate: (error) => locateIn(loaded.values(), error),
        },
        loaded,
      );
      const openFile = (name: string) => openAsset(bindings.ASSETS, name, request);
      const variables = { REMOTE_ADDR: request.headers.get("cf-connecting-ip") ?? "" };
      try {
        return await fetchFrom(site, openFile, request, { base: bindings.ATP_BASE_PATH, variables });
      } catch (error) {
        site.log(String(error), { kind: "failure" });
        return toResponse(textReply(500, "Internal Server Error"), request.method);
      }
    },
  };
}
