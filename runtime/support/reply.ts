/** Why a page failed. For the log and the author's tools; never sent to a visitor. */
export interface Failure {
  /** `file:line:column`, or the file alone where no more is known. */
  position: string;
  message: string;
}

/** A response, before a host puts it in its own form. */
export interface Reply {
  status: number;
  /** Names and values in turn, without `Content-Length`. May be shared between replies: do not change it. */
  headers: readonly string[];
  body: Uint8Array;
  /** Set when `body` is lent. Release it once the bytes are flushed or copied, and not before. */
  lender?: { release(): void };
  failure?: Failure;
}

export function textReply(status: number, text: string, ...headers: string[]): Reply {
  return {
    status,
    headers: ["Content-Type", "text/plain; charset=utf-8", ...headers],
    body: new TextEncoder().encode(`${text}\n`),
  };
}

export function failedReply(failure: Failure, ...headers: string[]): Reply {
  return { ...textReply(500, "Internal Server Error", ...headers), failure };
}

/** The body, for a caller that keeps it. */
export function takeBody({ body, lender }: Reply): Uint8Array {
  if (!lender) return body;
  const copy = body.slice();
  lender.release();
  return copy;
}
