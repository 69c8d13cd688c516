import type { PageThread } from "./page-thread.ts";

/** Workers, started as requests need them. Past the limit, requests queue. */
export class ThreadPool {
  readonly #most: number;
  readonly #start: () => PageThread;
  readonly #busy = new Set<PageThread>();
  readonly #idle: PageThread[] = [];
  readonly #queue: { resolve(thread: PageThread): void; reject(error: Error): void }[] = [];
  #closed: Error | undefined = undefined;

  constructor(most: number, start: () => PageThread) {
    this.#most = most;
    this.#start = start;
  }

  async use<T>(work: (thread: PageThread) => Promise<T>): Promise<T> {
    if (this.#closed) throw this.#closed;
    const thread =
      this.#busy.size < this.#most
        ? this.#take()
        : await new Promise<PageThread>((resolve, reject) => this.#queue.push({ resolve, reject }));
    try {
      return await work(thread);
    } finally {
      this.#busy.delete(thread);
      this.#idle.push(thread);
      this.#queue.shift()?.resolve(this.#take());
    }
  }

  async close(): Promise<void> {
    const reason = (this.#closed = new Error("the site was closed"));
    for (const { reject } of this.#queue.splice(0)) reject(reason);
    await Promise.all([...this.#busy, ...this.#idle].map((thread) => thread.stop(reason)));
  }

  #take(): PageThread {
    let thread = this.#idle.pop();
    while (thread && !thread.isAlive) thread = this.#idle.pop();
    this.#busy.add((thread ??= this.#start()));
    return thread;
  }
}
