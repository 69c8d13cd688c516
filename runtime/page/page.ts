import { Atp } from "./atp.ts";
import type { Awaitable } from "../support/awaitable.ts";
import { LimitError } from "../support/errors.ts";
import { oneLine } from "../support/log.ts";
import type { Reply } from "../support/reply.ts";
import { describeRequest } from "./request-log.ts";
import type { PageEvent } from "./tracing.ts";
import { Output } from "../output/output.ts";
import type { Incoming } from "../request/incoming.ts";
import { PageResponse } from "./response.ts";
import { type Service, type Session, Sessions } from "./service.ts";
import type { Limits, SiteContext } from "../support/settings.ts";

/** Thrown to unwind a page that quit. */
export const QUIT: unique symbol = Symbol("atp.quit");

/** A page that changes built-ins has them put back whenever other code runs. See `language/realm.ts`. */
export interface Isolation {
  enter(): void;
  leave(): void;
  wait<T>(value: Awaitable<T>): Promise<T>;
}

type Call<F> = F extends (...args: infer A) => infer R ? { args: A; result: Awaited<R> } : never;

const MOST_TICKS_PER_CHECK = 256;
/** A loop of slow turns looks at the clock on each of them. */
const MILLISECONDS_PER_CHECK = 1;
/** workerd's clock stands still while code runs, so there time is judged by the work done. */
const CHECKS_PER_FROZEN_SECOND = 500_000;

/** One run of one page: all the state that a request has. */
export class Page {
  readonly site: SiteContext;
  readonly incoming: Incoming;
  readonly out: Output;
  readonly atp: Atp;
  /** Why the page is over: `QUIT` or a limit's error. */
  ending: typeof QUIT | Error | undefined = undefined;
  isolation: Isolation | undefined = undefined;
  sessions: Sessions | undefined = undefined;
  /** Made on first use: most pages set no header. */
  customResponse: PageResponse | undefined = undefined;
  /** Files that travel with the build, such as dictionaries, by kind and then by name. */
  resources: Readonly<Record<string, Readonly<Record<string, unknown>>>> | undefined = undefined;
  /** The latest `throw` of a value that carries no stack. */
  lastThrow: { value: unknown; position: string } | undefined = undefined;
  /** Whether a call that blocks is under way. */
  isWaiting = false;
  /** Gives the reply of a page that has waited, without waiting for more. Call it once `ending` is set. */
  settle: (() => Promise<Reply>) | undefined = undefined;
  /** Set if anyone traces pages. */
  event: PageEvent | undefined = undefined;
  #ticks = 1;
  #ticksPerCheck = 1;
  #frozenChecks = 0;
  /** The first look at the clock, as `performance.now` gives it. */
  #start: number | undefined = undefined;
  /** The latest check, or the end of the latest wait. */
  #last: number | undefined = undefined;

  constructor(site: SiteContext, incoming: Incoming) {
    this.site = site;
    this.incoming = incoming;
    this.out = new Output(this, site.settings.limits.outputBytes);
    this.atp = new Atp(this);
  }

  get response(): PageResponse {
    return (this.customResponse ??= new PageResponse(this.out));
  }

  /** Ends the page from any depth. The first reason stands. */
  end(reason: typeof QUIT | Error): never {
    this.ending ??= reason;
    this.out.seal();
    throw this.ending;
  }

  /** Opens each `catch` and `finally`, so that neither runs once the page is over. */
  stayEnded(): void {
    if (this.ending !== undefined) throw this.ending;
  }

  /** Called on each turn of a loop and each recursive call. Looks at the clock now and then. */
  tick(): void {
    if (--this.#ticks === 0) this.checkLimits();
  }

  /**
   * Seconds used so far. The clock starts at the first look, so a short page never reads it. One page's runaway is
   * not held against those that waited behind it, up to a point: a busy server must still be rid of them.
   */
  elapsed(now = performance.now()): number {
    const start = (this.#start ??= now);
    const { supervision, settings } = this.site;
    const seconds = (now - start) / 1000 + this.#frozenChecks / CHECKS_PER_FROZEN_SECOND;
    const most = settings.limits.pageSeconds;
    return seconds < most || seconds > 3 * most ? seconds : seconds - (supervision.heldUp?.(start) ?? 0) / 1000;
  }

  /** Ends the page if it has passed its time or the memory. A service that computes for long calls this too. */
  checkLimits(): void {
    this.#ticks = 1;
    this.stayEnded();
    const now = performance.now();
    const start = (this.#start ??= now);
    const last = this.#last;
    this.#last = now;
    // The first check has no pace to go by.
    if (last === undefined) return;
    const fitting = (this.#ticksPerCheck * MILLISECONDS_PER_CHECK) / (now - last);
    this.#ticks = this.#ticksPerCheck = fitting < MOST_TICKS_PER_CHECK ? (fitting | 0) + 1 : MOST_TICKS_PER_CHECK;
    if (now === last) this.#frozenChecks++;
    const { pageSeconds, memoryBytes } = this.site.settings.limits;
    const error = this.site.supervision.check?.(start, last, now, memoryBytes);
    if (error) this.end(error);
    if (this.elapsed(now) > pageSeconds) this.end(timeLimitError(this.site));
  }

  /** For `atp.log`: one line, with the values as `atp.print` would write them and a blank between. */
  log(...values: unknown[]): void {
    let line = `${this.incoming.scriptName.slice(1)}:`;
    for (let i = 0; i < values.length; i++) line += ` ${String(values[i])}`;
    // The page may have changed the built-ins that the log is written with.
    this.isolation?.leave();
    this.site.log(oneLine(line), { kind: "page", ...describeRequest(this.incoming) });
    this.isolation?.enter();
  }

  /** Notes where a value is thrown, since a string or a plain object has no stack to tell. */
  thrown<T>(value: T, position: string): T {
    if (this.lastThrow?.value !== value || this.lastThrow === undefined) this.lastThrow = { value, position };
    return value;
  }

  /** A file that travels with the build, as its family prepared it; undefined if the site has none of that name. */
  resource(kind: string, name: string): unknown {
    const ofKind = this.resources?.[kind];
    const key = resourceKey(name);
    return ofKind && Object.hasOwn(ofKind, key) ? ofKind[key] : undefined;
  }

  /** Calls a method of this request's session with a service. Interpreted mode overrides this to block. */
  call<S extends Session, M extends keyof S & string>(
    service: Service<S>,
    method: M,
    ...args: Call<S[M]>["args"]
  ): Awaitable<Call<S[M]>["result"]> {
    return this.#block(() => {
      this.sessions ??= new Sessions(this.site, this.incoming.scriptName, this);
      return this.sessions.call(service, method, args) as Awaitable<Call<S[M]>["result"]>;
    });
  }

  /** Makes a function of the site's `globals` one of this page's blocking calls. */
  blocking<F extends (...args: never[]) => unknown>(target: F): F {
    if (typeof target !== "function") return target;
    const block = <T>(run: () => T): Awaitable<T> => this.#block(run);
    return new Proxy(target, { apply: (run, self, args) => block(() => Reflect.apply(run, self, args)) });
  }

  #block<T>(run: () => Awaitable<T>): Awaitable<T> {
    this.stayEnded();
    if (this.isWaiting) this.end(cannotWaitError());
    this.isolation?.leave();
    try {
      const result = run();
      return result instanceof Promise ? this.#waitFor(result) : result;
    } finally {
      this.isolation?.enter();
    }
  }

  async #waitFor<T>(result: Promise<T>): Promise<T> {
    this.isWaiting = true;
    try {
      const value = await result;
      if (this.ending === undefined) return value;
    } catch (error) {
      if (this.ending === undefined) throw error;
    } finally {
      this.isWaiting = false;
      this.#last = performance.now();
      // The pace of a loop that waits says nothing of what each turn does.
      this.#ticks = this.#ticksPerCheck = 1;
      if (this.ending === undefined) this.site.supervision.enter?.(this);
    }
    void this.settle?.();
    // The page ended meanwhile, and is never resumed. A rejection might have no handler, and take the process down.
    return new Promise<never>(() => {});
  }
}

/** How a name given by a page is looked up: in any letter case, with either slash. */
export function resourceKey(name: string): string {
  return name.toLowerCase().replaceAll("\\", "/");
}

export function timeLimitError({ settings }: { settings: { limits: Limits } }): LimitError {
  return new LimitError(`the page ran for more than ${settings.limits.pageSeconds} s (limits.pageSeconds)`);
}

export function cannotWaitError(): TypeError {
  return new TypeError("an implicit toString or the like cannot wait for a blocking call; call it yourself");
}
