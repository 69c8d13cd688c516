import type { Awaitable } from "../support/awaitable.ts";
import type { Dynamic } from "../support/dynamic.ts";
import type { SiteContext } from "../support/settings.ts";
import { type Page, timeLimitError } from "./page.ts";
import { traceCall } from "./trace-call.ts";

/**
 * The half of a family of objects that does I/O. The objects that a page holds reach it through `page.call` alone.
 * Interpreted mode carries that call to another thread, so arguments and results are plain data, and things
 * such as cursors go by number.
 */
export interface Service<S extends Session = Session> {
  readonly name: string;
  open(sessions: Sessions): S;
}

/** One request's use of a service. */
export interface Session {
  /** Called once, however the page ends, and possibly while a call is still under way. Releases all that is held. */
  end(): Awaitable<void>;
}

/** The sessions of one request, each opened on first use. */
export class Sessions {
  readonly site: SiteContext;
  /** The page's path, for log lines. */
  readonly path: string;
  readonly #open = new Map<string, Session>();
  readonly #page: Page | undefined;
  readonly #checkLimits: () => void;
  #hasEnded = false;

  /** `page` is absent if it runs in another thread, as in interpreted mode. */
  constructor(site: SiteContext, path: string, page?: Page) {
    this.site = site;
    this.path = path;
    this.#page = page;
    const start = page ? 0 : performance.now();
    // Not assigned where it is made, for the reason that `awaitPage` gives.
    const checkLimits = (): void => {
      if (this.#hasEnded) return;
      if (page) page.checkLimits();
      else if (performance.now() - start > site.settings.limits.pageSeconds * 1000) throw timeLimitError(site);
    };
    this.#checkLimits = checkLimits;
  }

  call(service: Service, method: string, args: unknown[]): unknown {
    const session: Dynamic = this.of(service);
    return traceCall(service.name, method, args, this.#page?.event, () => session[method](...args));
  }

  of<S extends Session>(service: Service<S>): S {
    this.site.supervision.checkCaller = this.#checkLimits;
    let session = this.#open.get(service.name);
    if (!session) this.#open.set(service.name, (session = service.open(this)));
    return session as S;
  }

  /** Ends the sessions, the latest first. One that fails is logged and does not hold up the rest. */
  end(): Awaitable<void> {
    this.#hasEnded = true;
    const sessions = [...this.#open.values()];
    const report = (error: unknown): void => this.site.log(`${this.path}: while ending the page: ${String(error)}`);
    const endRest = (): Awaitable<void> => {
      for (let session; (session = sessions.pop());) {
        try {
          const ending = session.end();
          if (ending instanceof Promise) return ending.catch(report).then(endRest);
        } catch (error) {
          report(error);
        }
      }
    };
    return endRest();
  }
}
