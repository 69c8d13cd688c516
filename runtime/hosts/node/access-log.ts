import type { IncomingMessage, ServerResponse } from "node:http";
import { logAccess, requestIdOf, withoutValues } from "../../page/request-log.ts";
import { splitTarget } from "../../site/served-site.ts";
import type { Log } from "../../support/log.ts";
import { originForm, plainAddress } from "./handler.ts";

/** What nginx logs for a visitor who left before the response began. */
const VISITOR_LEFT = 499;

/** Logs a request when its response has gone, or its visitor has. */
export function logWhenAnswered(log: Log, request: IncomingMessage, response: ServerResponse): void {
  const start = performance.now();
  const address = plainAddress(request.socket.remoteAddress ?? "");
  response.on("close", () => {
    const url = withoutValues(...splitTarget(originForm(request.url!)));
    const logged = { method: request.method!, url, requestId: requestIdOf(request.rawHeaders) };
    logAccess(log, logged, response.headersSent ? response.statusCode : VISITOR_LEFT, start, address);
  });
}
