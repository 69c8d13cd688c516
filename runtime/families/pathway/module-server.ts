import { type Awaitable, after } from "../../support/awaitable.ts";
import type { Dynamic } from "../../support/dynamic.ts";
import { moduleServer, type ServerCall } from "../servers/index.ts";
import { RecordReader, RecordWriter } from "./codec/record.ts";
import { planIn } from "./dictionary.ts";
import type { Plan } from "./field.ts";
import { type DictionaryData, scriptName } from "./layout.ts";
import { codeOf, serverMessage } from "./policy.ts";
import type { PathwayCall, PathwayServer } from "./server-class.ts";

export interface ModuleSettings {
  load(): Promise<{ default?: unknown }>;
  dictionary?: DictionaryData;
  /** There only where the site's servers use SQL, so that others carry no driver. */
  openSql?(call: ServerCall): unknown;
}

/** A server class that is the default export of one of the site's modules. compiler/families/pathway/servers/types.ts declares it. */
export function openModule(settings: ModuleSettings): PathwayServer {
  let handler: Dynamic;
  const load = async (): Promise<unknown> => {
    const exported = (await settings.load()).default;
    if (typeof exported !== "function") throw new TypeError("a server module's default export must be a function");
    return (handler = exported);
  };
  return moduleServer((call: PathwayCall, signal): Awaitable<Uint8Array> =>
    after(handler ?? load(), () => after(handler(messageOf(call, signal, settings)), checkReply)),
  );
}

function messageOf(call: PathwayCall, signal: () => AbortSignal, { dictionary, openSql }: ModuleSettings): object {
  const { request, sessions } = call;
  const layoutNamed = (written: string): Plan => {
    if (!dictionary) throw new Error('this server class has no "dictionary" in atp.config.json');
    if (!Object.hasOwn(dictionary.layouts, scriptName(written)))
      throw new Error(`the dictionary has no definition ${written}`);
    return planIn(dictionary, scriptName(written));
  };
  return {
    bytes: request,
    code: codeOf(request),
    hasTransaction: call.transaction !== undefined,
    env: sessions.site.env,
    read: (layout: string) => new RecordReader(serverMessage(call, request), layoutNamed(layout)).read(),
    reply: (layout: string, record?: unknown) =>
      new RecordWriter(serverMessage(call), layoutNamed(layout)).write(record),
    get signal() {
      return signal();
    },
    get sql() {
      if (!openSql) throw new Error('SQL is not linked: set "sql": true for this server class in atp.config.json');
      return openSql(call);
    },
  };
}

function checkReply(reply: unknown): Uint8Array {
  if (!(reply instanceof Uint8Array))
    throw new TypeError("a server must return the result of reply(), or a Uint8Array");
  // The page may write to its reply, and the server may return the same bytes again.
  return new Uint8Array(reply);
}
