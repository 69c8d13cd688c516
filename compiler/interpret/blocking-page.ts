import type { Dynamic } from "../../runtime/support/dynamic.ts";
import { LimitError } from "../../runtime/support/errors.ts";
import { Page, resourceKey } from "../../runtime/page/page.ts";
import type { Incoming } from "../../runtime/request/incoming.ts";
import type { Service } from "../../runtime/page/service.ts";
import type { SiteContext } from "../../runtime/support/settings.ts";
import { reviveError } from "./carried-error.ts";
import type { Channel } from "./channel.ts";
import { Membrane } from "./membrane.ts";
import type { FromWorker, Question, ToWorker } from "./protocol.ts";

/** A page in a worker. It does I/O as ATP did: the thread stands still until the main one has the result. */
export class BlockingPage extends Page {
  readonly #channel: Channel<ToWorker, FromWorker>;
  readonly #global: Dynamic;
  readonly #resources = new Map<string, unknown>();
  #membrane: Membrane | undefined = undefined;
  #isLeaving = false;

  /** `global` is that of the page's context. */
  constructor(site: SiteContext, incoming: Incoming, channel: Channel<ToWorker, FromWorker>, global: Dynamic) {
    super(site, incoming);
    this.#channel = channel;
    this.#global = global;
  }

  /** The site's `globals` module, when it runs on the main thread. */
  get remoteGlobals(): Record<string, unknown> {
    this.#membrane ??= new Membrane(this.#global, (operation) => {
      const question = { kind: "operate", operation } as const;
      return this.#isLeaving ? this.#exchange(question) : this.ask(question);
    });
    return this.#membrane.root;
  }

  /** Once the page is over, hands the module what the page has changed in its data. */
  leaveGlobals(): void {
    this.#isLeaving = true;
    try {
      this.#membrane?.flush();
    } catch {
      // The page has put a getter there that fails, and its reply stands all the same.
    } finally {
      this.#isLeaving = false;
    }
  }

  override call(service: Service, method: string, ...args: Dynamic): Dynamic {
    return this.ask({ kind: "call", service: service.name, method, args });
  }

  override resource(kind: string, name: string): unknown {
    const key = `${kind} ${resourceKey(name)}`;
    if (!this.#resources.has(key)) this.#resources.set(key, this.ask({ kind: "resource", resourceKind: kind, name }));
    return this.#resources.get(key);
  }

  ask(question: Question): Dynamic {
    this.stayEnded();
    const value = this.#exchange(question);
    this.stayEnded();
    return value;
  }

  #exchange(question: Question): Dynamic {
    this.#channel.send(question);
    for (;;) {
      const message = this.#channel.receive()!;
      if (message.kind === "operate") {
        this.#channel.send({ kind: "answer", value: this.#membrane!.perform(message.operation, false) });
      } else if (message.kind === "error") {
        const error = reviveError(message.error, this.#global);
        if (error instanceof LimitError) this.end(error);
        throw error;
      } else if (message.kind === "answer") return message.value;
    }
  }
}
