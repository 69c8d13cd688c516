import { MessageChannel, Worker } from "node:worker_threads";
import type { Awaitable } from "../../runtime/support/awaitable.ts";
import { cannotWaitError, timeLimitError } from "../../runtime/page/page.ts";
import type { Reply } from "../../runtime/support/reply.ts";
import type { SiteContext } from "../../runtime/support/settings.ts";
import { carryError } from "./carried-error.ts";
import { Channel } from "./channel.ts";
import type { Operation, Outcome } from "./membrane.ts";
import type { Answer, FromWorker, Job, Question, ToWorker, WorkerData, WorkerSetup } from "./protocol.ts";

interface Run {
  answer(question: Question): Awaitable<unknown>;
  resolve(reply: Reply): void;
  reject(error: unknown): void;
  /** As `performance.now` counts. Unset until the worker has started. */
  deadline?: number;
  timer?: NodeJS.Timeout;
}

/** The main thread's hold on one worker. */
export class PageThread {
  isAlive = true;
  readonly #site: SiteContext;
  readonly #worker: Worker;
  readonly #channel: Channel<FromWorker, ToWorker>;
  #isReady = false;
  #run: Run | undefined = undefined;
  /** Questions without an answer yet. While there is one, the worker is listening. */
  #open = 0;

  constructor(module: URL, setup: WorkerSetup, site: SiteContext) {
    const { port1, port2 } = new MessageChannel();
    const counts = new Int32Array(new SharedArrayBuffer(8));
    const workerData: WorkerData = { ...setup, end: { port: port2, counts, side: 1 } };
    this.#site = site;
    // Without the flags of this process: the module is plain JavaScript, and a loader would only slow its start.
    this.#worker = new Worker(module, { workerData, transferList: [port2], execArgv: [] });
    this.#worker.on("error", (error) => void this.stop(error));
    this.#worker.on("exit", () => void this.stop(new Error("the page's thread ended")));
    this.#channel = new Channel({ port: port1, counts, side: 0 });
    this.#channel.listen((message) => this.#receive(message, true));
    port1.unref();
  }

  /** Rejects if the page passes its time limit or takes the worker down; the thread is then of no more use. */
  run(job: Job, answer: Run["answer"]): Promise<Reply> {
    return new Promise((resolve, reject) => {
      this.#channel.send(job);
      this.#run = { answer, resolve, reject };
      this.#worker.ref();
      if (this.#isReady) this.#startClock();
    });
  }

  /** Calls back into the page, which is waiting for an answer. The caller expects a result at once, so this blocks. */
  operate(operation: Operation, answer: Run["answer"]): Outcome {
    const run = this.#run;
    // The thread may have gone on to another request, which has other answers.
    if (run?.answer !== answer || this.#open === 0)
      throw new TypeError("a page's object can be used only while the page waits for a call");
    this.#channel.send({ kind: "operate", operation });
    for (;;) {
      const message = this.#channel.receive(run.deadline! - performance.now());
      if (message?.kind === "answer") return message.value as Outcome;
      if (message && performance.now() < run.deadline!) this.#receive(message, false);
      else {
        void this.stop(timeLimitError(this.#site));
        throw timeLimitError(this.#site);
      }
    }
  }

  async stop(reason: unknown): Promise<void> {
    this.isAlive = false;
    this.#endRun()?.reject(reason);
    await this.#worker.terminate();
  }

  #startClock(): void {
    if (!this.#run) return;
    const milliseconds = this.#site.settings.limits.pageSeconds * 1000;
    this.#run.deadline = performance.now() + milliseconds;
    this.#run.timer = setTimeout(() => void this.stop(timeLimitError(this.#site)), milliseconds);
  }

  #endRun(): Run | undefined {
    const run = this.#run;
    this.#run = undefined;
    clearTimeout(run?.timer);
    if (this.isAlive) this.#worker.unref();
    return run;
  }

  #receive(message: FromWorker, canWait: boolean): void {
    switch (message.kind) {
      case "ready":
        this.#isReady = true;
        return this.#startClock();
      case "log":
        return this.#site.log(message.line, message.detail);
      case "reply":
        return this.#endRun()?.resolve(message.reply);
      case "answer":
      case "error":
        // To a callback that ran out of time.
        return;
      default:
        if (this.#run) this.#answer(this.#run, message, canWait);
    }
  }

  #answer(run: Run, question: Question, canWait: boolean): void {
    const send = (answer: Answer): void => {
      this.#channel.send(answer);
      this.#open--;
    };
    const succeed = (value: unknown): void => send({ kind: "answer", value });
    const fail = (error: unknown): void => send({ kind: "error", error: carryError(error) });
    this.#open++;
    try {
      const result = run.answer(question);
      if (!(result instanceof Promise)) return succeed(result);
      if (canWait) return void result.then(succeed).catch(fail);
      result.catch(() => {});
      fail(cannotWaitError());
    } catch (error) {
      fail(error);
    }
  }
}
