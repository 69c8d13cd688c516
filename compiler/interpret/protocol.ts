// What the main thread and a worker say to each other.
import type { LogDetail } from "../../runtime/support/log.ts";
import type { Reply } from "../../runtime/support/reply.ts";
import type { Incoming } from "../../runtime/request/incoming.ts";
import type { Settings } from "../../runtime/support/settings.ts";
import type { CarriedError } from "./carried-error.ts";
import type { ChannelEnd } from "./channel.ts";
import type { Operation } from "./membrane.ts";
import type { Pins } from "./pin.ts";

/** What all workers of a site start from. */
export interface WorkerSetup {
  settings: Settings;
  env: Record<string, unknown>;
  cacheSize: number;
  globalNames: string[];
  pins: Pins | undefined;
}

export interface WorkerData extends WorkerSetup {
  end: ChannelEnd;
}

export interface Job {
  kind: "job";
  scriptId: number;
  incoming: Incoming;
}

/** The asker blocks until the answer comes. The main thread asks only `operate`, to call back into a page. */
export type Question =
  | { kind: "script"; id: number }
  | { kind: "execute"; written: string }
  | { kind: "resource"; resourceKind: string; name: string }
  | { kind: "call"; service: string; method: string; args: unknown[] }
  | { kind: "operate"; operation: Operation };

export type Answer = { kind: "answer"; value: unknown } | { kind: "error"; error: CarriedError };

export type ToWorker = Job | Answer | Extract<Question, { kind: "operate" }>;

export type FromWorker =
  | Question
  | Answer
  | { kind: "ready" }
  | { kind: "log"; line: string; detail?: LogDetail }
  | { kind: "reply"; reply: Reply };
