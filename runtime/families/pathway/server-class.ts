import type { Awaitable } from "../../support/awaitable.ts";
import type { Failure, ServerCall } from "../servers/index.ts";
import type { SiteContext } from "../../support/settings.ts";
import type { CodePage } from "./codec/code-page.ts";
import type { PathsendError } from "./errors.ts";

/** How the bytes of a message stand for text and floats. */
export interface Format {
  isCobol: boolean;
  isIeee: boolean;
  codePage?: CodePage;
}

export type PathwayCall = ServerCall & Format;

/** A gateway knows the real system's own numbers. */
export type PathwayOutcome = { reply: Uint8Array; failure?: undefined } | (Failure & { error?: PathsendError });

export interface PathwayServer {
  send(call: PathwayCall): Awaitable<PathwayOutcome>;
  close?(): Awaitable<void>;
}

/** One entry of the site's `pathway` setting, as the family's supply spells it. */
export interface ServerClass {
  open(site: SiteContext): PathwayServer;
  codePage?: CodePage;
  /** In seconds, as PATHCOM's TIMEOUT. */
  timeout?: number;
  tmf?: boolean;
}

/** By PATHMON and then by class, both in upper case. The class `*` takes every name that no other has. */
export interface PathwaySupply {
  pathmons: Record<string, Record<string, ServerClass>>;
}

/** `$bank`, `\node.$bank`, and OSS's `/G/bank` and `/E/node/G/bank`, in one spelling. */
export function pathmonKey(name: string): string {
  return name
    .trim()
    .toUpperCase()
    .replace(/^\/E\/([^/]+)\/G\//, "\\$1.$$")
    .replace(/^\/G\//, "$$");
}
