// A route of restincl has one of five styles of error, and all but `http` answer a failure with status 200.
import { isNumeric } from "../convert.ts";
import { callErrorNumbered } from "../errors.ts";
import type { Answer, Item, TuxedoCall } from "../server.ts";
import { isObject, textOf } from "./json.ts";
import { errorOfStatus, type Posted } from "./post.ts";

type Values = Record<string, unknown>;

/** How a call ended, whichever style its route has. */
export function readAnswer({ status, text, json }: Posted, call: TuxedoCall, errorField?: string): Answer {
  const byStatus = errorOfStatus(status);
  if (!isObject(json) && text !== "") {
    const tperrno = /^([1-9]\d?): /.exec(text)?.[1];
    const error = tperrno ? callErrorNumbered(Number(tperrno)) : (byStatus ?? "TPEOTYPE");
    return { error, reason: `the gateway answered ${status} with ${tperrno ? error : "no JSON object"}` };
  }
  const { error_code, error_message, EX_IF_ECODE, EX_IF_EMSG, EX_IF_TPURCODE, ...fields } = (json ?? {}) as Values;
  const view = (call.view && Object.keys(fields).find((name) => isObject(fields[name]))) || "";
  const values = view ? (fields[view] as Values) : fields;
  const named = errorField ? (fields[errorField] ?? values[errorField]) : undefined;
  if (errorField) delete fields[errorField];
  const codes = [named, error_code ?? EX_IF_ECODE].filter((code) => code !== undefined);
  let told: unknown = codes.find((code) => Number(code) !== 0) ?? codes[0];
  if (errorField === undefined) told ??= recogniseError({ ...fields, ...values }, call.items);

  let error = Number(told ?? 0) === 0 ? byStatus : callErrorNumbered(Number(told));
  // In the `http` style a dozen errors are 500, each with the buffer. Only a service can have changed that.
  if (told === undefined && status === 500 && !isUnchanged(values, call.items)) error = "TPESVCFAIL";
  if (error && error !== "TPESVCFAIL") {
    return { error, reason: `the gateway answered ${status} ${JSON.stringify(error_message ?? EX_IF_EMSG ?? error)}` };
  }
  if (told === undefined && !error && call.view && Object.keys(fields).length === 0) {
    return { error: "TPESYSTEM", reason: "the gateway sent no view, as it does when no view has room for its error" };
  }
  return { error, reply: { view, values, isBase64: true }, returnCode: Number(EX_IF_TPURCODE) || 0 };
}

/**
 * The number of an error that is told under names which the site has not given us. It stands beside Enduro/X's own
 * words for it, such as "11:TPESVCFAIL (last error 11: ...)", which are cut to their member's size.
 */
function recogniseError(values: Values, sent: readonly Item[]): unknown {
  // The names in Enduro/X's own samples.
  if ("rspmessage" in values && Number(values.rspcode)) return values.rspcode;
  const texts = Object.values(values).filter((value) => typeof value === "string");
  // What the page sent may be a visitor's words.
  const messages = texts.filter((text) => !sent.some((item) => item.values.includes(text)));
  return texts.find((code) => {
    if (!/^[1-9]\d?$/.test(code)) return false;
    const name = callErrorNumbered(Number(code));
    return messages.some(
      (text) => text.includes(name) || (text.startsWith(`${code}:`) && `${code}:${name}`.startsWith(text)),
    );
  });
}

/** Whether a reply holds nothing but what was sent. Floats come back with six decimals. */
function isUnchanged(values: Values, sent: readonly Item[]): boolean {
  return Object.entries(values).every(([name, given]) => {
    const item = sent.find((each) => each.name === name);
    return [given].flat().every((value, at) => {
      if (!item) return false;
      const before = item.values[at];
      // The unused elements of a view's member.
      if (before === undefined) return /^(0|0\.0+|A*=*)$/.test(String(value));
      if (!isNumeric(item.type)) return value === textOf(before, item.type);
      const stored = item.type === "float" ? Math.fround(Number(before)) : Number(before);
      return Math.abs(Number(value) - stored) <= 1e-6;
    });
  });
}
