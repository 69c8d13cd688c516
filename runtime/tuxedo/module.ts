import { type Awaitable, after } from "../awaitable.ts";
import { moduleServer } from "../servers/index.ts";
import type { TypeName } from "./field-types.ts";
import { type Answer, answerOf, bytesOf, recordOf, type TuxedoCall, type TuxedoServer } from "./server.ts";

/** A `long` is a bigint, a `carray` its bytes, a `dec_t` its digits, and other numbers are numbers. */
export type FieldValue = string | number | bigint | Uint8Array;

/** What a service has of the call that it is answering. */
export interface ServiceCall {
  /** The name under which it was called. */
  readonly service: string;
  /** The host's environment, with any `TUXEDO_TPINIT_*` variables. */
  readonly env: Readonly<Record<string, unknown>>;
  /** Aborts when the page has stopped waiting. */
  readonly signal: AbortSignal;
  /** The view of the request, `""` for FML. The reply is of the same, unless this is changed. */
  view: string;
  /** The page's `user_return_code`. */
  returnCode: number;
  /** Makes the call end in TPESVCFAIL, which lets the page's transaction only roll back. Gives `reply` back. */
  fail<Reply>(reply: Reply, returnCode?: number): Reply;
}

/**
 * A service in TypeScript. `Fields` gives the type of each field, or of each member of a view.
 * @example
 * export const INQUIRY: TuxedoService<{ ACCOUNT_ID: bigint; BALANCE: number }> = async ({ ACCOUNT_ID = [] }) => ({
 *   BALANCE: await Promise.all(ACCOUNT_ID.map(balanceOf)),
 * });
 */
export type TuxedoService<Fields = Record<string, FieldValue>, ReplyFields = Fields> = (
  request: { [Name in keyof Fields]?: Fields[Name][] },
  call: ServiceCall,
) => Awaitable<{ [Name in keyof ReplyFields]?: Written<ReplyFields[Name]> | Written<ReplyFields[Name]>[] } | void>;

/** A number may be given in any form that keeps its digits. */
type Written<Value> = Value extends number | bigint ? number | bigint | string : Value;

/** A service that is a function of one of the site's modules. The module is loaded by the first call. */
export function moduleService(load: () => Promise<Record<string, unknown>>): TuxedoServer {
  let exports: Record<string, unknown> | undefined;
  const server = moduleServer<TuxedoCall, Answer>(async (call, signal) => {
    exports ??= await load();
    const service = exports[call.service] ?? exports.default;
    if (typeof service === "function") return run(service as TuxedoService, call, signal);
    return { error: "TPENOENT", reason: "its module exports no function of that name, and no default one" };
  });
  return {
    call: (call) => after(server.send(call), (outcome) => (outcome.failure ? answerOf(outcome) : outcome.reply)),
  };
}

async function run(service: TuxedoService, sent: TuxedoCall, signal: () => AbortSignal): Promise<Answer> {
  let hasFailed = false;
  const call: ServiceCall = {
    service: sent.service,
    env: sent.sessions.site.env,
    get signal() {
      return signal();
    },
    view: sent.view,
    returnCode: 0,
    fail(reply, returnCode = call.returnCode) {
      hasFailed = true;
      call.returnCode = returnCode;
      return reply;
    },
  };
  const values = (await service(recordOf(sent.items, nativeValue), call)) ?? {};
  if (typeof values !== "object" || Array.isArray(values)) throw new TypeError("a reply is an object of fields");
  const reply = { view: String(call.view), values };
  return { error: hasFailed ? "TPESVCFAIL" : undefined, reply, returnCode: Number(call.returnCode) };
}

function nativeValue(text: string, type: TypeName): FieldValue {
  if (type === "long") return BigInt(text);
  if (type === "carray") return bytesOf(text);
  return /^(short|int|float|double)$/.test(type) ? Number(text) : text;
}
