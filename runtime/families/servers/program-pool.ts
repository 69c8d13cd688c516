import type { Awaitable } from "../../support/awaitable.ts";
import type { SiteContext } from "../../support/settings.ts";
import { waitForPeer } from "../../support/timer.ts";
import { Program } from "./program.ts";
import { delayOf, type Outcome, REFUSED, type Server, type ServerCall } from "./server.ts";

export interface ProgramSettings {
  /** The program and its arguments. No shell reads them. */
  program: readonly string[];
  /** How many copies may run at once. */
  maxServers?: number;
}

interface Job {
  request: Uint8Array;
  finish(outcome: Outcome): void;
  program?: Program;
}

/** Copies of one local program, started as they are needed. One that dies or hangs is replaced by the next call. */
export class ProgramPool implements Server {
  readonly #site: SiteContext;
  readonly #settings: ProgramSettings;
  readonly #idle: Program[] = [];
  readonly #busy = new Set<Program>();
  readonly #waiting = new Set<Job>();
  #isClosed = false;

  constructor(site: SiteContext, settings: ProgramSettings) {
    this.#site = site;
    this.#settings = settings;
  }

  send(call: ServerCall): Awaitable<Outcome> {
    if (this.#isClosed) return CLOSED;
    if (this.#site.env.ATP_REFUSE_OUTSIDE_IO) return REFUSED;
    return new Promise((resolve) => {
      const delay = delayOf(call);
      const timer = waitForPeer(delay, () => this.#expire(job, delay));
      const job: Job = {
        request: call.request,
        finish: (outcome) => {
          timer.clear();
          resolve(outcome);
        },
      };
      this.#waiting.add(job);
      this.#dispatch();
    });
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    for (const job of this.#waiting) job.finish(CLOSED);
    this.#waiting.clear();
    await Promise.all([...this.#idle.splice(0), ...this.#busy].map((program) => program.stop()));
  }

  #dispatch(): void {
    for (const job of this.#waiting) {
      if (this.#busy.size >= (this.#settings.maxServers ?? 4)) return;
      this.#waiting.delete(job);
      try {
        this.#begin(job, this.#take());
      } catch (error) {
        job.finish({ failure: "start", reason: `it did not start: ${String(error)}` });
      }
    }
  }

  #begin(job: Job, program: Program): void {
    this.#busy.add((job.program = program));
    program.exchange(job.request, (outcome) => {
      job.finish(outcome);
      this.#release(program);
    });
  }

  #take(): Program {
    for (let program; (program = this.#idle.pop());) if (program.isAlive) return program;
    const [command, ...args] = this.#settings.program;
    const { folder, log } = this.#site;
    const { spawn } = process.getBuiltinModule("node:child_process");
    const child = spawn(command, args, { cwd: folder });
    return new Program(child, (line) => log(`${command}: ${line}`));
  }

  #release(program: Program): void {
    if (this.#busy.delete(program) && program.isAlive) this.#idle.push(program);
    this.#dispatch();
  }

  #expire(job: Job, delay: number): void {
    if (!job.program) {
      this.#waiting.delete(job);
      return job.finish({ failure: "busy", reason: `no copy of it was free for ${delay} ms` });
    }
    job.finish({ failure: "timeout", reason: `it gave no reply in ${delay} ms, and was stopped` });
    job.program.kill();
    this.#release(job.program);
  }
}

const CLOSED: Outcome = { failure: "start", reason: "the site is shutting down" };
