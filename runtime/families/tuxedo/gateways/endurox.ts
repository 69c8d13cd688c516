import type { SiteContext } from "../../../support/settings.ts";
import { FileError, type Participant, TransactionError, transactionService } from "../../transaction/index.ts";
import { callErrorNumbered, isError, type TuxedoError } from "../errors.ts";
import type { TypeName } from "../field-types.ts";
import type { Item, TuxedoCall, TuxedoServer } from "../server.ts";
import { readAnswer } from "./endurox-answer.ts";
import { isObject, writeItems, writeValue } from "./json.ts";
import { type Gateway, type NotPosted, post, type Route } from "./post.ts";

/** A service behind Enduro/X's restincl, whose route converts by `json2ubf` or `json2view`. */
export function enduroxService(site: SiteContext, gateway: Gateway, { path, errorField }: Route): TuxedoServer {
  return {
    async call(call) {
      const { view, timeout, sessions, transaction } = call;
      const items = withoutEmptyCarrays(call);
      if (isError(items)) return { error: "TPEINVAL", reason: items.text };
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
      const buffer = writeItems(items, writeUbfValue);
      const body = view ? `{${JSON.stringify(view)}:${buffer}}` : buffer;
      const headers = remote && { "endurox-tptranid-req": remote.token };
      const posted = await post(site, gateway, { path, body, timeout, headers });
      if (posted.error) return posted;
      if (remote) remote.token = posted.headers.get("endurox-tptranid-rsp") ?? remote.token;
      return readAnswer(posted, call, errorField);
    },
  };
}

/** restincl refuses `""` for a carray. It passes over a `null`, and fills that gap when a later occurrence is set. */
function writeUbfValue(value: string, type: TypeName): string {
  if (type === "carray" && value === "") return "null";
  // Of a string it would keep the first byte of the UTF-8. A number is taken as the byte.
  return type === "char" && value > "\x7f" ? String(value.charCodeAt(0)) : writeValue(value, type);
}

/** Empty carrays with nothing after them cannot be sent. In a view they are empty anyway. */
function withoutEmptyCarrays({ view, items, onLoss }: TuxedoCall): Item[] | TuxedoError {
  const kept: Item[] = [];
  for (const item of items) {
    const { name, type, values } = item;
    const count = type === "carray" ? values.findLastIndex((value) => value !== "") + 1 : values.length;
    const refusal = count < values.length && !view && onLoss(`restincl cannot be sent an empty ${name}`);
    if (refusal) return refusal;
    kept.push({ ...item, values: values.slice(0, count) });
  }
  return kept;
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
    const { error_code, error_message = "", tptranid } = isObject(posted.json) ? posted.json : {};
    if (typeof tptranid === "string") this.token = tptranid;
    if (posted.status === 200 && Number(error_code) === 0 && this.token) return undefined;
    const reason = `the gateway answered ${request.operation} with ${posted.status} ${JSON.stringify(error_message)}`;
    return { error: callErrorNumbered(Number(error_code)), reason };
  }
}
