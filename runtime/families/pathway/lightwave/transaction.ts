import type { SiteContext } from "../../../support/settings.ts";
import { FileError, type Participant, TransactionError } from "../../transaction/index.ts";
import { SEND_ABORTED } from "../errors.ts";
import { exchange, type Gateway, type GatewayFailure, type HttpReply } from "./exchange.ts";

const PATH = "/lightwave/api/v1/transaction";
const END_TIMEOUT_MS = 10_000;
/** TMF's error for a commit whose outcome is not known. */
const TMF_CRASHED = 91;

/** The TMF transaction that LightWave holds for one `atp.transaction`. */
export class RemoteTransaction implements Participant {
  readonly #site: SiteContext;
  readonly #gateway: Gateway;
  #begun: Promise<string | GatewayFailure> | undefined = undefined;

  constructor(site: SiteContext, gateway: Gateway) {
    this.#site = site;
    this.#gateway = gateway;
  }

  /** LightWave's id for it. The first call begins it. */
  id(signal: AbortSignal): Promise<string | GatewayFailure> {
    return (this.#begun ??= this.#begin(signal));
  }

  async commit(): Promise<void> {
    const reply = await this.#end("POST");
    if (!reply || (!reply.failure && reply.headers.get("lw-transaction-state") === "committed")) return;
    if (!reply.failure) {
      const state = reply.headers.get("lw-transaction-state");
      const code = state === "aborted" ? FileError.ABORTED : FileError.OUTCOME_UNKNOWN;
      throw new TransactionError(`status ${reply.status}, state ${state}`, code);
    }
    const [error, detail] = reply.error ?? [0, 0];
    const isRefusal = error === SEND_ABORTED && detail !== 0 && detail !== TMF_CRASHED;
    const code = isRefusal ? detail : reply.failure === "start" ? FileError.ABORTED : FileError.OUTCOME_UNKNOWN;
    throw new TransactionError(reply.reason, code);
  }

  async rollback(): Promise<void> {
    const reply = await this.#end("DELETE");
    if (reply?.failure) throw new Error(reply.reason);
  }

  async #begin(signal: AbortSignal): Promise<string | GatewayFailure> {
    // TMF then aborts it by itself, should this host die with the transaction open.
    const seconds = Math.ceil(this.#site.settings.limits.pageSeconds + END_TIMEOUT_MS / 1000);
    const headers = { "lw-transaction-timeout": `${seconds}` };
    const reply = await exchange(this.#site, this.#gateway, { method: "POST", path: PATH, headers, signal });
    if (reply.failure) return reply;
    const reason = `the gateway began no transaction (status ${reply.status})`;
    return reply.headers.get("lw-transaction-id") || { failure: "broken", reason, error: [903, 0] };
  }

  async #end(method: string): Promise<HttpReply | GatewayFailure | undefined> {
    const id = await this.#begun;
    if (typeof id !== "string") return undefined;
    const signal = AbortSignal.timeout(END_TIMEOUT_MS);
    return exchange(this.#site, this.#gateway, { method, path: `${PATH}/${encodeURIComponent(id)}`, signal });
  }
}
