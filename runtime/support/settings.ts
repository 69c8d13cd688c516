import type { Log } from "./log.ts";
import type { Supervision } from "./supervision.ts";

/** The limits that apply while a request is served. */
export interface Limits {
  requestBytes: number;
  requestFields: number;
  pageSeconds: number;
  /** 0 stands for the limit of the host's heap. */
  memoryBytes: number;
  outputBytes: number;
  xmlDepth: number;
  xmlEntityBytes: number;
}

/** What a running site knows of its `atp.config.json`. Plain data, written into the bundle: never a secret. */
export interface Settings {
  limits: Limits;
  /** Keyed by lower-case name, with the leading `=`. */
  defines: Record<string, string>;
  strictData: boolean;
}

/** What lives as long as a site is served, and is the same for all its requests. */
export interface SiteContext {
  readonly settings: Settings;
  /** The host's environment variables or bindings. */
  readonly env: Readonly<Record<string, unknown>>;
  /** Where relative paths start, such as that of the database. Undefined on a host without files. */
  readonly folder?: string;
  /** Only a build has it, not a site that a command runs. A new deployment replaces `folder`, if the host has files. */
  readonly deployment?: { folder?: string };
  /** By family: the module that its `supply` made for this site. Only services can count on it. */
  readonly supplies: Readonly<Record<string, unknown>>;
  readonly supervision: Supervision;
  log: Log;
  /**
   * `file:line:column` of the innermost page code on an error's stack, where the host can tell.
   * A host that can tell the rest too adds them all to `stack`.
   */
  locate(error: unknown, stack?: string[]): string | undefined;
  /** One value per site and key, such as a connection pool. Its `close` is called when the site shuts down. */
  shared<T extends object>(key: string, create: () => T): T;
}
