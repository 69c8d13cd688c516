import type { SiteContext } from "../../settings.ts";
import { FileError, type Participant, TransactionError, transactionService } from "../../transaction/index.ts";
import { callErrorNumbered } from "../errors.ts";
import type { Answer, TuxedoServer } from "../server.ts";
import { isObject, writeItems } from "./json.ts";
import { errorOfStatus, type Gateway, type NotPosted, type Posted, post } from "./post.ts";

/** A service behind Enduro/X's restincl, whose route converts by `json2ubf` or `json2view`. */
export function enduroxService(site: SiteContext, gateway: Gateway, path: string): TuxedoServer {
  return {
    async call({ view, items, timeout, sessions, transaction }) {
      let remote: RemoteTransaction | undefined;
      if (transaction !== undefined) {
        if (!gateway.transactionPath) return { error: "TPETRAN", reason: "the gateway has no transactionPath" };
        const create = (): RemoteTransaction => new RemoteTransaction(site, gateway, timeout);
        const transactions = sessions.of(transactionService);
        remote = transactions.join(transaction, `the TUXEDO gateway ${gateway.name}`, create);
        const failure = await remote.begin();
        if (failure) {
          transactions.doom(transaction, "it could not begin at the gateway");
          return { error: failure.error === "TPEPERM" ? "TPEPERM" : "TPETRAN", reason: failure.reason };
        }
        // The page may have ended meanwhile.
        transactions.check(transaction);
      }
      const body = view ? `{${JSON.stringify(view)}:${writeItems(items)}}` : writeItems(items);
      const headers = remote && { "endurox-tptranid-req": remote.token };
      const posted = await post(site, gateway, { path, body, timeout, headers });
      if (posted.error) return posted;
      if (remote) remote.token = posted.headers.get("endurox-tptranid-rsp") ?? remote.token;
      return readAnswer(posted, view !== "");
    },
  };
}

/** Reads the error styles `json`, `json2ubf` and `http`, whichever the route has. */
function readAnswer({ status, json, isEmpty }: Posted, sentView: boolean): Answer {
  const { error_code, error_message, EX_IF_ECODE, EX_IF_EMSG, EX_IF_TPURCODE, ...fields } = json ?? {};
  const tperrno = Number(error_code ?? EX_IF_ECODE ?? 0);
  const hasFields = Object.keys(fields).length > 0;
  const byStatus = status === 500 && hasFields ? "TPESVCFAIL" : errorOfStatus(status);
  const error = tperrno === 0 ? byStatus : callErrorNumbered(tperrno);
  if (error && error !== "TPESVCFAIL") {
    return { error, reason: `the gateway answered ${status} ${JSON.stringify(error_message ?? EX_IF_EMSG ?? "")}` };
  }
  if (!json && !isEmpty) return { error: "TPEOTYPE", reason: "the reply is no JSON object" };
  const [name, ...others] = Object.keys(fields);
  const members = sentView && others.length === 0 ? fields[name] : undefined;
  const reply = isObject(members) ? { view: name, values: members } : { view: "", values: fields };
  return { error, reply: { ...reply, isBase64: true }, returnCode: Number(EX_IF_TPURCODE) || 0 };
}

class RemoteTransaction implements Participant {
  /** It changes with each call, and only the newest counts. */
  token = "";
  readonly #site: SiteContext;
  readonly #gateway: Gateway;
  readonly #timeout: number;
  #begun: Promise<NotPosted | undefined> | undefined = undefined;

  constructor(site: SiteContext, gateway: Gateway, timeout: number) {
    this.#site = site;
    this.#gateway = gateway;
    this.#timeout = timeout;
  }

  begin(): Promise<NotPosted | undefined> {
    // It cannot outlast its page, so the gateway may give up on it soon after that.
    const timeout = Math.ceil(this.#site.settings.limits.pageSeconds) + 5;
    return (this.#begun ??= this.#operate({ operation: "tpbegin", timeout }));
  }

  async commit(): Promise<void> {
    const failure = await this.#operate({ operation: "tpcommit", tptranid: this.token });
    if (!failure) return;
    throw new TransactionError(
      failure.reason,
      failure.error === "TPEABORT" ? FileError.ABORTED : FileError.OUTCOME_UNKNOWN,
    );
  }

  async rollback(): Promise<void> {
    if (await this.#begun) return;
    const failure = await this.#operate({ operation: "tpabort", tptranid: this.token });
    if (failure) throw new Error(failure.reason);
  }

  async #operate(request: { operation: string; timeout?: number; tptranid?: string }): Promise<NotPosted | undefined> {
    const path = this.#gateway.transactionPath!;
    const posted = await post(this.#site, this.#gateway, {
      path,
      body: JSON.stringify(request),
      timeout: this.#timeout,
    });
    if (posted.error) return posted;
    const { error_code, error_message = "", tptranid } = posted.json ?? {};
    if (typeof tptranid === "string") this.token = tptranid;
    if (posted.status === 200 && Number(error_code) === 0 && this.token) return undefined;
    const reason = `the gateway answered ${request.operation} with ${posted.status} ${JSON.stringify(error_message)}`;
    return { error: callErrorNumbered(Number(error_code)), reason };
  }
}
