import { decodeLatin1 } from "../../request/decode-text.ts";
import { ProgramPool, type ProgramSettings } from "../servers/index.ts";
import type { SiteContext } from "../../support/settings.ts";
import { fmlTypeNamed } from "./field-types.ts";
import { type Answer, answerOf, bytesOf, type TuxedoCall, type TuxedoServer } from "./server.ts";

/**
 * A service that is a local program; services with the same command share its copies. FML's binary form is not
 * published, so a message is in the text form of TUXEDO's `ud`: a line for each occurrence, with its name, a tab
 * and its value. What `ud` cannot say goes in lines that it takes for comments.
 */
export function programService(site: SiteContext, settings: ProgramSettings): TuxedoServer {
  const pool = site.shared(`tuxedo program ${JSON.stringify(settings)}`, () => new ProgramPool(site, settings));
  return {
    async call(call) {
      const { timeout, sessions, transaction } = call;
      const outcome = await pool.send({ request: writeRequest(call), timeout, sessions, transaction });
      return outcome.failure ? answerOf(outcome) : readAnswer(outcome.reply);
    },
  };
}

function writeRequest({ service, view, items }: TuxedoCall): Uint8Array {
  const utf8 = (text: string): string => decodeLatin1(new TextEncoder().encode(text));
  const line = (name: string, bytes: string): string => `${escape(utf8(name))}\t${escape(bytes)}\n`;
  let text = line("#service", utf8(service)) + (view ? line("#view", view) : "");
  for (const { name, type, values } of items) {
    for (const value of values) text += line(name, type === "carray" || type === "char" ? value : utf8(value));
  }
  return bytesOf(`${text}\n`);
}

function readAnswer(bytes: Uint8Array): Answer {
  const values: Record<string, Uint8Array[]> = Object.create(null);
  const notes = new Map<string, string>();
  for (const line of decodeLatin1(bytes).split(/\r?\n/)) {
    const [, name, value] = /^([^\t]*)(?:\t+(.*))?$/s.exec(line)!;
    if (name.startsWith("#")) notes.set(name.trim(), value?.trim() ?? "");
    else if (value !== undefined) (values[name] ??= []).push(bytesOf(unescape(value)));
    else if (name.trim()) return { error: "TPESVCERR", reason: "a line of its reply has no tab after the name" };
  }
  return {
    error: notes.has("#fail") ? "TPESVCFAIL" : undefined,
    returnCode: Math.trunc(Number(notes.get("#rcode"))) || 0,
    reply: { view: notes.get("#view") ?? "", fmlType: fmlTypeNamed(notes.get("#type")), values },
  };
}

function escape(bytes: string): string {
  return bytes.replace(/[^ -[\]-~]/g, (byte) =>
    byte === "\\" ? "\\\\" : `\\${byte.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

function unescape(text: string): string {
  return text.replace(/\\(?:\\|([\da-f]{2}))/gi, (_, hex?: string) =>
    hex ? String.fromCharCode(Number.parseInt(hex, 16)) : "\\",
  );
}
