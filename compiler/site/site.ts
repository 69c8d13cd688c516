import type { Limits } from "../../runtime/support/settings.ts";
import type { Report } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/source-file.ts";
import type { WarningLevels } from "./warnings.ts";

/** `atp.config.json`, checked, with its defaults filled in. */
export interface Config {
  /** Keyed by lower-case name, with the leading `=`. */
  defines: Record<string, string>;
  database?: string;
  setup?: string;
  schema?: string;
  migrations?: string;
  exclude: string[];
  globals?: string;
  encoding?: string;
  escape: "auto" | "none";
  /** With `ATP_DISABLE_BACKQUOTE` of the build's environment applied. */
  backquotes: boolean;
  strictData: boolean;
  /** What makes a file a page, such as `.atp`. */
  extensions: string[];
  warnings: WarningLevels;
  limits: Limits & { includeDepth: number; pageBytes: number };
}

/** What pages get from the `globals` module. */
export interface Globals {
  /** Each export, and whether a call of it may return a promise, and the plain type that it declares for its result. */
  exports: ReadonlyMap<string, { waits: boolean; returns?: "string" | "number" | "boolean" }>;
  /** Names of methods in the module that may return a promise, as in `export const db = { async get() {} }`. */
  waitingMethods: ReadonlySet<string>;
}

/** A folder of pages, as the compiler sees it. */
export interface Site {
  /** Absolute. */
  readonly root: string;
  readonly config: Config;
  readonly globals: Globals;
  /** The name of every file, sorted; without dotfiles, `node_modules`, built output and what is excluded. */
  list(): readonly string[];
  /**
   * The true name of the file at a normalised path from the root: the path itself, else one that differs in letter
   * case alone. Undefined if there is none, or if it lies outside the site, by a link too.
   */
  find(path: string): string | undefined;
  /** The decoded file. The same object each time, until the file changes; its faults are reported each time. */
  read(name: string, report: Report): SourceFile;
  readBytes(name: string): Uint8Array;
}
