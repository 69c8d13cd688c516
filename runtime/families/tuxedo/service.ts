import { type Awaitable, after } from "../../support/awaitable.ts";
import type { Service, Session, Sessions } from "../../page/service.ts";
import type { SiteContext } from "../../support/settings.ts";
import { TransactionError, type TransactionId, transactionService } from "../transaction/index.ts";
import { lossHandler } from "./convert.ts";
import { type CallErrorName, callError, fmlError, isError } from "./errors.ts";
import { type FieldDefinition, fieldId } from "./field-types.ts";
import type { CallResult, Message } from "./message.ts";
import { readReply } from "./read-reply.ts";
import { type Answer, type Catalogue, recordOf, type TuxedoServer } from "./server.ts";
import { fieldsToView, type View } from "./view.ts";

/** What the family's `supply` writes for a site. Each kind of server is imported only if the site has one. */
export interface TuxedoSupply {
  fields: FieldDefinition[];
  views: View[];
  services: Map<string, { timeout: number; create(site: SiteContext): TuxedoServer }>;
}

/** After these a service's work is partly done or in doubt, and TUXEDO lets the transaction only roll back. */
const DOOMING: readonly (CallErrorName | undefined)[] = [
  "TPESVCFAIL",
  "TPESVCERR",
  "TPETIME",
  "TPEOTYPE",
  "TPESYSTEM",
  "TPEOS",
];

export const loopbackService: TuxedoServer = {
  call: ({ view, items }) => ({ reply: { view, values: recordOf(items, (value) => value) } }),
};

class TuxedoSession implements Session {
  readonly #sessions: Sessions;
  readonly #supply: TuxedoSupply;
  readonly #catalogue: Catalogue & { names: ReadonlyMap<number, string> };

  constructor(sessions: Sessions) {
    const { fields, views } = (this.#supply = sessions.site.supplies.tuxedo as TuxedoSupply);
    this.#sessions = sessions;
    this.#catalogue = sessions.site.shared("tuxedo catalogue", () => ({
      fields: new Map(fields.map((field) => [field.name, field])),
      names: new Map(fields.map((field) => [fieldId(field), field.name])),
      views: new Map(views.map((view) => [view.name, view])),
    }));
  }

  call(written: string, request: Message, transaction: TransactionId | undefined): Awaitable<CallResult> {
    try {
      if (transaction !== undefined) this.#sessions.of(transactionService).check(transaction);
      const result = this.#call(written, request, transaction);
      return result instanceof Promise ? result.catch(refusedTransaction) : result;
    } catch (error) {
      return refusedTransaction(error);
    }
  }

  end(): void {}

  #call(written: string, request: Message, transaction: TransactionId | undefined): Awaitable<CallResult> {
    const sessions = this.#sessions;
    const { site, path } = sessions;
    const service = (written.startsWith("=") && site.settings.defines[written.toLowerCase()]) || written;
    const isLoopback = service.toLowerCase() === "=loopback";
    if (isLoopback && !request.view) return { reply: request };
    const settings = this.#supply.services.get(service);
    if (!settings && !isLoopback) return { failure: callError("TPENOENT") };

    const log = (line: string): void => site.log(`${path}: service ${service}: ${line}`);
    const onLoss = lossHandler(site.settings.strictData, log);
    const view = this.#catalogue.views.get(request.view);
    if (request.view && !view)
      return { failure: fmlError("FBADVIEW", `no file under tuxedo.viewFiles has a view ${request.view}`) };
    const items = view ? fieldsToView(view, request.entries, onLoss) : this.#named(request);
    if (isError(items)) return { failure: items };

    const server = settings ? site.shared(`tuxedo service ${service}`, () => settings.create(site)) : loopbackService;
    const timeout = settings?.timeout ?? Infinity;
    const call = {
      service,
      view: request.view,
      items,
      catalogue: this.#catalogue,
      onLoss,
      timeout,
      sessions,
      transaction,
    };
    return after(server.call(call), ({ error, reason, reply: raw, returnCode }: Answer) => {
      let reply = raw && readReply(raw, request, this.#catalogue, onLoss, log);
      if (isError(reply)) [error, reason, reply] = [error ?? "TPEOTYPE", reply.text, undefined];
      if (reason) log(reason);
      if (transaction !== undefined && DOOMING.includes(error)) {
        sessions.of(transactionService).doom(transaction, `the service ${service} ended in ${error}`);
      }
      return { failure: error && callError(error), reply, returnCode };
    });
  }

  /** TUXEDO goes by identifier, so a field that a page made by hand may have any name. */
  #named({ entries }: Message): Message["entries"] {
    const { fields, names } = this.#catalogue;
    return entries.map((entry) => {
      const namesake = fields.get(entry.name);
      const id = fieldId(entry);
      return namesake && fieldId(namesake) === id ? entry : { ...entry, name: names.get(id) ?? entry.name };
    });
  }
}

function refusedTransaction(error: unknown): CallResult {
  if (error instanceof TransactionError) return { failure: callError("TPETRAN", error.message) };
  throw error;
}

export const tuxedoService: Service<TuxedoSession> = {
  name: "tuxedo",
  open: (sessions) => new TuxedoSession(sessions),
};
