// oxlint-disable no-restricted-imports -- workerd has both modules, with nodejs_compat
import type { Socket } from "node:net";
import type { Address } from "./allow-hosts.ts";
import { type Fault, fault, faultOf } from "./faults.ts";
import { isWorker } from "./is-worker.ts";
import { startPeerTimer } from "./timer.ts";

export interface Route extends Address {
  isSecure?: boolean;
  localAddress?: string;
  localPort?: number;
}

/** Opens a TCP connection, with TLS if the route says so. `ended` destroys it, now or at any later time. */
export async function connect(route: Route, timeout: number, ended: AbortSignal): Promise<Socket | Fault> {
  const { isSecure, ...address } = route;
  const net = await import("node:net");
  const tls = isSecure ? await import("node:tls") : undefined;
  if (ended.aborted) return fault("ECONNABORTED");
  if ((route.localAddress || route.localPort) && isWorker()) {
    return fault("EINVAL", "a Worker cannot choose its local address or port");
  }
  if (route.localAddress !== undefined && !net.isIP(route.localAddress)) {
    return fault("EINVAL", "the local address must be numeric");
  }
  const host = route.host.replace(/^\[|\]$/g, "");
  return new Promise((resolve) => {
    // A peer that has finished sending may still be listening, as it is with a blocking socket.
    const socket = tls
      ? tls.connect({ ...address, host, servername: net.isIP(host) ? undefined : host })
      : net.connect({ ...address, host, allowHalfOpen: true });
    const fail = (reason: Fault): void => {
      timer?.clear();
      socket.destroy();
      resolve(reason);
    };
    const timer = startPeerTimer(timeout, () => fail(fault("ETIMEDOUT")));
    ended.addEventListener("abort", () => fail(fault("ECONNABORTED")));
    socket.on("error", (error) => fail(faultOf(error, "ECONNREFUSED")));
    socket.once(tls ? "secureConnect" : "connect", () => {
      timer?.clear();
      resolve(socket);
    });
  });
}
