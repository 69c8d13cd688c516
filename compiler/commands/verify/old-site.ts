import { percentDecode } from "../../../runtime/request/decode-text.ts";
import { headerOf } from "../../../runtime/request/headers.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import type { Config } from "../../site/site.ts";
import { foreignAnswerOf } from "./answer.ts";
import type { Side } from "./sides.ts";
import { urlOf } from "./visit.ts";

/** The old site as it runs at `base`. A name and password in that URL are sent by Basic authentication. */
export function runningSite(base: URL, { encoding, limits }: Config): Side {
  const credentials = percentDecode(`${base.username}:${base.password}`);
  return {
    label: "old site",
    async answer({ visit, incoming }) {
      const url = urlOf(visit, base);
      const headers = new Headers();
      for (const name of ["cookie", "content-type"]) {
        const value = headerOf(incoming.headers, name);
        if (value) headers.set(name, value);
      }
      if (base.username) headers.set("authorization", `Basic ${Buffer.from(credentials).toString("base64")}`);
      try {
        const response = await fetch(url, {
          method: incoming.method,
          headers,
          body: visit.form,
          // A redirect is an answer to compare, and may lead away from the site that the user named.
          redirect: "manual",
          signal: AbortSignal.timeout(Math.ceil(limits.pageSeconds * 1000)),
        });
        const body = new Uint8Array(await response.arrayBuffer());
        return foreignAnswerOf({ status: response.status, headers: [...response.headers].flat(), body }, encoding);
      } catch (error) {
        const { message, cause } = error as Error;
        throw new UsageError(`the old site did not answer ${url}: ${(cause as Error | undefined)?.message || message}`);
      }
    },
  };
}

export const recordedSite: Side = { label: "recorded", answer: async ({ visit }) => visit.recorded!.answer };
