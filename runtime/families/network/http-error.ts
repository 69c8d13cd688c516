import { ATPException } from "../../support/errors.ts";
import { type Fault, isFault } from "./faults.ts";

/** The `code` of what `Inet.HTTP` throws. ATP's own numbers are lost, so these are ours. */
export const HTTP_ERRORS = { argument: 1, connect: 2, timeout: 3, transfer: 4, refused: 5, limit: 6 } as const;

export function httpError(method: string, kind: keyof typeof HTTP_ERRORS, description: string, detail = 0): Error {
  const error = new ATPException(description, HTTP_ERRORS[kind], detail);
  return Object.assign(error, { module: "Inet.HTTP", method });
}

/** The exception for a fault on the way to `peer`. Its `detail` is the socket error. */
export function exceptionOf(reason: Fault, method: string, peer: string, usual: "connect" | "transfer"): Error {
  const kinds = {
    EINVAL: "argument",
    ETIMEDOUT: "timeout",
    EACCES: "refused",
    EMFILE: "limit",
    EMSGSIZE: "limit",
    ECONNREFUSED: "connect",
  } as const;
  const name = (Object.keys(kinds) as (keyof typeof kinds)[]).find((each) => isFault(reason, each));
  // A refusal names the peer itself, where that is the cause.
  const description = name === "EACCES" ? reason.text : `${peer}: ${reason.text}`;
  return httpError(method, name ? kinds[name] : usual, description, reason.error);
}
