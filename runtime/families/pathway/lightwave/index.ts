import { delayOf } from "../../servers/index.ts";
import { transactionService } from "../../transaction/index.ts";
import { planIn } from "../dictionary.ts";
import { type DictionaryData, scriptName } from "../layout.ts";
import { codeOf, serverMessage } from "../policy.ts";
import type { PathwayCall, PathwayOutcome, PathwayServer } from "../server-class.ts";
import { exchange, type Gateway, type HttpReply, type HttpRequest } from "./exchange.ts";
import { isScalar, readJson, writeJson } from "./json.ts";
import { JsonKeys, plansTo, type Renames } from "./keys.ts";
import { ReplyWriter } from "./reply.ts";
import { RequestReader } from "./request.ts";
import { RemoteTransaction } from "./transaction.ts";

/** In characters of a log line. */
const LONGEST_KEY_LIST = 500;

/** One method of a LightWave API, seen from the other side: which message it stands for, and what its answers mean. */
export interface Operation {
  /** The first two bytes of the requests that it takes; without this, any. */
  requestCode?: number;
  method: string;
  /** `{field}` stands for the value of a field of the request. */
  path: string;
  request: string;
  /** The field that is the whole body, if the layout itself is not. */
  body?: string;
  /** For the request and every reply. */
  rename?: Renames;
  replies: { status?: number; layout: string; body?: string; replyCode?: number; rename?: Renames }[];
}

export interface LightWaveSettings {
  gateway: Gateway;
  dictionary: DictionaryData;
  operations: Operation[];
}

/** A server class on a NonStop, reached through NuWave's LightWave Server, which takes fields rather than bytes. */
export function openLightWave(settings: LightWaveSettings): PathwayServer {
  const { gateway, dictionary, operations } = settings;
  return {
    send(call) {
      const { sessions, transaction } = call;
      const code = codeOf(call.request);
      const operation = operations.find(({ requestCode }) => (requestCode ?? code) === code);
      if (!operation) return { failure: "start", reason: `no operation has the request code ${code}`, error: [914, 0] };
      let request;
      try {
        request = requestOf(call, operation, dictionary);
      } catch (error) {
        return { failure: "start", reason: `the request has no JSON form: ${String(error)}`, error: [912, 0] };
      }
      const create = (): RemoteTransaction => new RemoteTransaction(sessions.site, gateway);
      const remote =
        transaction === undefined
          ? undefined
          : sessions.of(transactionService).join(transaction, `the gateway ${gateway.name}`, create);
      return relay(call, request, remote, operation, settings);
    },
  };
}

async function relay(
  call: PathwayCall,
  request: Omit<HttpRequest, "signal">,
  remote: RemoteTransaction | undefined,
  operation: Operation,
  { gateway, dictionary }: LightWaveSettings,
): Promise<PathwayOutcome> {
  const signal = AbortSignal.timeout(Math.ceil(delayOf(call)));
  const id = await remote?.id(signal);
  if (typeof id === "object") return id;
  const headers = id === undefined ? undefined : { "lw-transaction-id": id };
  const reply = await exchange(call.sessions.site, gateway, { ...request, headers, signal });
  if (reply.failure) return reply;
  if (remote && reply.headers.get("lw-transaction-state") === "aborted") {
    call.sessions.of(transactionService).doom(call.transaction!, `the gateway ${gateway.name} aborted it`);
  }
  try {
    return { reply: replyOf(call, reply, operation, dictionary) };
  } catch (error) {
    return { failure: "broken", reason: `the gateway's reply was not understood: ${String(error)}`, error: [903, 0] };
  }
}

function requestOf(
  call: PathwayCall,
  { method, path, request, body, rename }: Operation,
  dictionary: DictionaryData,
): Omit<HttpRequest, "signal"> {
  const root = planIn(dictionary, scriptName(request));
  const reader = new RequestReader(serverMessage(call, call.request), root, new JsonKeys(root, rename));
  const valueAt = (field?: string): unknown => reader.read(plansTo(root, field)!.at(-1));
  const filled = path.replace(/\{([^}]*)\}/g, (_, field: string, at: number) => {
    const value = valueAt(field);
    // In a path these would lead to another resource, even when percent-encoded.
    const isStep = /^\.{0,2}$/.test(String(value)) && !path.slice(0, at).includes("?");
    if (!isScalar(value) || isStep) throw new TypeError(`the value of ${field} cannot stand in a URL`);
    return encodeURIComponent(String(value));
  });
  return { method, path: filled, body: method === "GET" || method === "DELETE" ? undefined : writeJson(valueAt(body)) };
}

function replyOf(
  call: PathwayCall,
  { status, body }: HttpReply,
  { path, replies, rename }: Operation,
  dictionary: DictionaryData,
): Uint8Array {
  const mapping = replies.find((each) =>
    each.status === undefined ? status >= 200 && status < 300 : each.status === status,
  );
  if (!mapping) throw new Error(`no reply is listed for the status ${status}`);
  const root = planIn(dictionary, scriptName(mapping.layout));
  const writer = new ReplyWriter(serverMessage(call), root, new JsonKeys(root, { ...rename, ...mapping.rename }));
  const bytes = writer.writeBody(readJson(body), plansTo(root, mapping.body)!);
  if (writer.strays.size > 0) {
    const keys = JSON.stringify([...writer.strays])
      .slice(1, -1)
      .slice(0, LONGEST_KEY_LIST);
    const advice = 'see "rename" in atp.config.json';
    call.sessions.site.log(
      `${call.sessions.path}: no field of ${root.name} takes ${keys} in the reply from ${path}; ${advice}`,
    );
  }
  if (mapping.replyCode !== undefined) new DataView(bytes.buffer).setInt16(0, mapping.replyCode);
  return bytes;
}
