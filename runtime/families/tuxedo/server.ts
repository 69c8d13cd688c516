import type { Awaitable } from "../../support/awaitable.ts";
import type { Failure } from "../servers/index.ts";
import type { Sessions } from "../../page/service.ts";
import type { OnLoss } from "./convert.ts";
import type { CallErrorName } from "./errors.ts";
import type { FieldDefinition, FmlType, TypeName } from "./field-types.ts";
import type { View } from "./view.ts";

/** The site's field tables and view files. */
export interface Catalogue {
  fields: ReadonlyMap<string, FieldDefinition>;
  views: ReadonlyMap<string, View>;
}

/** A field of an FML buffer or a member of a view. Every kind of server knows it by name. */
export interface Item {
  name: string;
  type: TypeName;
  values: string[];
}

export interface TuxedoCall {
  service: string;
  /** `""` for an FML buffer. */
  view: string;
  /** For a view, one for each member, in order. */
  items: Item[];
  catalogue: Catalogue;
  onLoss: OnLoss;
  /** In milliseconds. */
  timeout: number;
  sessions: Sessions;
  transaction: number | undefined;
}

/** What a server sent back, not yet checked against the field tables or the view. */
export interface RawReply {
  view: string;
  fmlType?: FmlType;
  /** By name: one value or an array of them. */
  values: Record<string, unknown>;
  /** Whether a carray that comes as a string is in base64. */
  isBase64?: boolean;
  /** Whether an array may lack an occurrence, which is then empty. */
  hasGaps?: boolean;
}

export interface Answer {
  error?: CallErrorName;
  /** For the log, not for visitors. */
  reason?: string;
  reply?: RawReply;
  returnCode?: number;
}

/** One of the four kinds of server. It never retries, and throws nothing but a `TransactionError`. */
export interface TuxedoServer {
  call(call: TuxedoCall): Awaitable<Answer>;
}

export function answerOf({ failure, reason }: Failure): Answer {
  const errors = { start: "TPENOENT", busy: "TPETIME", timeout: "TPETIME", broken: "TPESVCERR" } as const;
  return { error: errors[failure], reason };
}

export function recordOf<T>(items: readonly Item[], each: (value: string, type: TypeName) => T): Record<string, T[]> {
  return Object.fromEntries(items.map(({ name, type, values }) => [name, values.map((value) => each(value, type))]));
}

export function bytesOf(carray: string): Uint8Array {
  return Uint8Array.from(carray, (character) => character.charCodeAt(0));
}
