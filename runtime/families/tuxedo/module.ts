import { after } from "../../support/awaitable.ts";
import { moduleServer } from "../servers/index.ts";
import { nativeTypeOf } from "./field-types.ts";
import { type Answer, answerOf, bytesOf, recordOf, type TuxedoCall, type TuxedoServer } from "./server.ts";

export interface ModuleSettings {
  load(): Promise<Record<string, unknown>>;
  /** There only where the module uses SQL, so that other sites carry no driver. */
  openSql?(call: TuxedoCall): unknown;
}

/** compiler/families/tuxedo/service-types.ts declares its arguments for authors. */
type ServiceFunction = (request: object, call: object) => unknown;

/** A service that is a function of one of the site's modules. The module is loaded by the first call. */
export function moduleService(settings: ModuleSettings): TuxedoServer {
  let exports: Record<string, unknown> | undefined;
  const server = moduleServer<TuxedoCall, Answer>(async (call, signal) => {
    exports ??= await settings.load();
    const service = exports[call.service] ?? exports.default;
    if (typeof service === "function") return run(service as ServiceFunction, call, signal, settings);
    return { error: "TPENOENT", reason: "its module exports no function of that name, and no default one" };
  });
  return {
    call: (call) => after(server.send(call), (outcome) => (outcome.failure ? answerOf(outcome) : outcome.reply)),
  };
}

const NATIVE_VALUES = { bigint: BigInt, Uint8Array: bytesOf, number: Number, string: String };

async function run(
  service: ServiceFunction,
  sent: TuxedoCall,
  signal: () => AbortSignal,
  { openSql }: ModuleSettings,
): Promise<Answer> {
  let hasFailed = false;
  const call = {
    service: sent.service,
    view: sent.view,
    returnCode: 0,
    hasTransaction: sent.transaction !== undefined,
    env: sent.sessions.site.env,
    fail(reply: unknown, returnCode?: number): unknown {
      hasFailed = true;
      call.returnCode = returnCode ?? call.returnCode;
      return reply;
    },
    get signal() {
      return signal();
    },
    get sql() {
      if (!openSql) throw new Error('SQL is not linked: set "sql": true for this service in atp.config.json');
      return openSql(sent);
    },
  };
  const request = recordOf(sent.items, (text, type) => NATIVE_VALUES[nativeTypeOf(type)](text));
  const values = (await service(request, call)) ?? {};
  if (typeof values !== "object" || Array.isArray(values)) throw new TypeError("a reply is an object of fields");
  const reply = { view: String(call.view), values: values as Record<string, unknown> };
  return { error: hasFailed ? "TPESVCFAIL" : undefined, reply, returnCode: Number(call.returnCode) };
}
