import { type Reply, textReply } from "../support/reply.ts";
import type { Limits } from "../support/settings.ts";
import { hasEncodedForm } from "./fields.ts";
import { headerOf } from "./headers.ts";
import type { Incoming } from "./incoming.ts";
import type { MultipartReader } from "./multipart.ts";

const AMPERSAND = 0x26;

/** Holds a request to the site's limits, and gives it the fields of a multipart body. A reply is a refusal. */
export function admit(
  incoming: Incoming,
  limits: Limits,
  readMultipart: MultipartReader | undefined,
): Reply | undefined {
  const { query, body, headers } = incoming;
  if (body.length > limits.requestBytes) return bodyTooLarge(limits);
  // A field takes at least a character, so a short request needs no counting.
  if (body.length === 0 && query.length <= limits.requestFields) return undefined;
  let room = limits.requestFields - countFields(query.length, (from) => query.indexOf("&", from));
  if (hasEncodedForm(incoming)) room -= countFields(body.length, (from) => body.indexOf(AMPERSAND, from));
  if (room < 0) return tooManyFields(limits);
  const contentType = headerOf(headers, "content-type") ?? "";
  if (!readMultipart || !/^multipart\/form-data\s*(;|$)/i.test(contentType)) return undefined;
  const fields = readMultipart(body, contentType, room, incoming.encoding);
  if (fields === "too many") return tooManyFields(limits);
  if (fields === "malformed") return textReply(400, "The multipart form is malformed");
  incoming.fields = fields;
  return undefined;
}

export function bodyTooLarge({ requestBytes }: Limits): Reply {
  return textReply(413, `The request body is larger than ${requestBytes} bytes (limits.requestBytes)`);
}

function tooManyFields({ requestFields }: Limits): Reply {
  return textReply(413, `The request has more than ${requestFields} fields (limits.requestFields)`);
}

function countFields(length: number, nextSeparator: (from: number) => number): number {
  let count = 0;
  for (let at = 0; at < length; count++) at = nextSeparator(at) + 1 || length;
  return count;
}
