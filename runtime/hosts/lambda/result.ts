import type { Reply } from "../../support/reply.ts";
import { headerOf } from "../../request/headers.ts";
import type { EventForm, GatewayEvent } from "./event.ts";

export interface GatewayResult {
  statusCode: number;
  statusDescription?: string;
  headers?: Record<string, string>;
  multiValueHeaders?: Record<string, string[]>;
  cookies?: string[];
  body: string;
  isBase64Encoded: boolean;
}

const COOKIE = "set-cookie";

/** Bytes of JSON that a function may give back. */
export function mostResultBytes(form: EventForm): number {
  return (form === "balancer" ? 1 : 6) * 1024 * 1024;
}

/** The longest binary body that fits so many bytes of JSON, with room for the headers. */
export function mostBinaryBytes(resultBytes: number): number {
  return ((resultBytes - 4096) / 4) * 3;
}

export function writeResult(event: GatewayEvent, form: EventForm, { status, headers, body }: Reply): GatewayResult {
  const bytes = Buffer.from(body.buffer, body.byteOffset, body.length);
  // A range may start or end inside a character.
  const isWhole = status !== 206 && !headerOf(headers, "content-encoding");
  const isText = isWhole && /;\s*charset=utf-8$/.test(headerOf(headers, "content-type") ?? "");
  return {
    statusCode: status,
    ...(form === "balancer" && { statusDescription: describe(status) }),
    ...writeHeaders(event, form, headers),
    body: bytes.toString(isText ? "utf8" : "base64"),
    isBase64Encoded: !isText && bytes.length > 0,
  };
}

function writeHeaders(event: GatewayEvent, form: EventForm, list: readonly string[]): Partial<GatewayResult> {
  const byName = new Map<string, string[]>();
  for (let i = 0; i < list.length; i += 2) {
    const name = list[i].toLowerCase();
    byName.set(name, [...(byName.get(name) ?? []), list[i + 1]]);
  }
  if (form === "balancer" && event.multiValueHeaders) return { multiValueHeaders: Object.fromEntries(byName) };
  const cookies = byName.get(COOKIE);
  byName.delete(COOKIE);
  const headers = Object.fromEntries([...byName].map(([name, values]) => [name, values.join(", ")]));
  if (!cookies) return { headers };
  if (form === "2.0") return { headers, cookies };
  if (form === "1.0") return { headers, multiValueHeaders: { [COOKIE]: cookies } };
  // This load balancer takes one value for each name, but tells names apart by their letter case.
  for (const [index, cookie] of cookies.entries()) headers[spell(COOKIE, index)] = cookie;
  return { headers };
}

/** The name with capitals where `bits` has ones. */
function spell(name: string, bits: number): string {
  let place = 0;
  return name.replace(/[a-z]/g, (letter) => ((bits >> place++) & 1 ? letter.toUpperCase() : letter));
}

function describe(status: number): string {
  return `${status} ${process.getBuiltinModule("node:http").STATUS_CODES[status] ?? "Unknown"}`;
}
