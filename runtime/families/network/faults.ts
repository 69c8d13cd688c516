/** Why an operation failed, as plain data. `error` is a number of the NonStop sockets library. */
export interface Fault {
  error: number;
  text: string;
}

const SOCKET_ERRORS = {
  EIO: [4005, "input/output error"],
  EBADF: [4009, "the socket is not open"],
  EACCES: [4013, "permission denied"],
  EINVAL: [4022, "invalid argument"],
  EMFILE: [4024, "too many open sockets"],
  EPIPE: [4032, "the peer has closed the connection"],
  EMSGSIZE: [4106, "message too long"],
  EADDRINUSE: [4114, "address already in use"],
  EADDRNOTAVAIL: [4115, "address not available"],
  ENETUNREACH: [4117, "network is unreachable"],
  ECONNABORTED: [4119, "connection aborted"],
  ECONNRESET: [4120, "connection reset by peer"],
  ETIMEDOUT: [4126, "timed out"],
  ECONNREFUSED: [4127, "connection refused"],
  EHOSTUNREACH: [4129, "host is unreachable"],
} as const;

export type FaultName = keyof typeof SOCKET_ERRORS;

export function fault(name: FaultName, text: string = SOCKET_ERRORS[name][1]): Fault {
  return { error: SOCKET_ERRORS[name][0], text };
}

export function isFault(result: unknown, name?: FaultName): result is Fault {
  if (typeof result !== "object" || result === null || !("error" in result)) return false;
  return name === undefined || result.error === SOCKET_ERRORS[name][0];
}

/** Translates an error of the host. workerd's have no code, and get the `usual` one for what was being done. */
export function faultOf(error: unknown, usual: FaultName): Fault {
  const { code, message = String(error) } = error as { code?: unknown; message?: string };
  if (typeof code !== "string") return fault(usual, message);
  if (Object.hasOwn(SOCKET_ERRORS, code)) return fault(code as FaultName);
  return /^(ENOTFOUND|EAI_)/.test(code) ? fault("EHOSTUNREACH", "unknown host") : fault("EIO", message.trim());
}
