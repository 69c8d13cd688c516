import type { Outcome } from "./server.ts";

type Child = import("node:child_process").ChildProcessWithoutNullStreams;

const HEADER_BYTES = 4;
/** Pathsend's own largest message. Text printed by mistake reads as a far greater length. */
const LONGEST_REPLY = 2 * 1024 * 1024;
const GRACE_MS = 500;

/** One running program. A message in either direction is its length, in four bytes big-endian, and then itself. */
export class Program {
  readonly #child: Child;
  readonly #gone: Promise<void>;
  #received: Buffer = Buffer.alloc(0);
  #settle: ((outcome: Outcome) => void) | undefined = undefined;
  #isAlive = true;

  constructor(child: Child, log: (line: string) => void) {
    this.#child = child;
    this.#gone = new Promise((resolve) => child.on("exit", () => resolve()).on("error", () => resolve()));
    child.on("error", (error) => this.#fail({ failure: "start", reason: `it did not start: ${error.message}` }));
    // A reply may still be in the pipe at "exit", but the program can take no further message.
    child.on("exit", () => (this.#isAlive = false));
    child.on("close", (status, signal) => {
      this.#fail({ failure: "broken", reason: `it ended with ${signal ?? `status ${status}`}` });
    });
    // A write to a program that has died fails, and "close" tells why.
    child.stdin.on("error", () => {});
    child.stdout.on("data", (chunk: Buffer) => this.#receive(chunk));
    child.stderr.setEncoding("utf8").on("data", (text: string) =>
      text
        .trimEnd()
        .split("\n")
        .forEach((l) => log(l)),
    );
    // An idle program does not keep the host running. While it works, the call's timer does.
    for (const handle of [child, child.stdin, child.stdout, child.stderr]) (handle as Child).unref();
  }

  get isAlive(): boolean {
    return this.#isAlive;
  }

  exchange(request: Uint8Array, settle: (outcome: Outcome) => void): void {
    this.#settle = settle;
    const message = Buffer.allocUnsafe(HEADER_BYTES + request.length);
    message.writeUInt32BE(request.length);
    message.set(request, HEADER_BYTES);
    this.#child.stdin.write(message);
  }

  kill(): void {
    this.#isAlive = false;
    this.#child.kill("SIGKILL");
  }

  /** The end of its input tells a program to stop, as the last close of $RECEIVE does on NonStop. */
  async stop(): Promise<void> {
    this.#child.stdin.end();
    this.#child.ref();
    const timer = setTimeout(() => this.kill(), GRACE_MS);
    await this.#gone;
    clearTimeout(timer);
  }

  #receive(chunk: Buffer): void {
    const received = (this.#received = this.#received.length > 0 ? Buffer.concat([this.#received, chunk]) : chunk);
    if (this.#settle && received.length < HEADER_BYTES) return;
    const length = this.#settle ? received.readUInt32BE() : Infinity;
    if (length > LONGEST_REPLY || received.length > HEADER_BYTES + length) {
      const start = JSON.stringify(received.toString("latin1", 0, 40));
      this.#fail({ failure: "broken", reason: `it wrote something that is no reply: ${start}` });
    } else if (received.length === HEADER_BYTES + length) {
      this.#finish({ reply: new Uint8Array(received.subarray(HEADER_BYTES)) });
    }
  }

  #fail(outcome: Outcome): void {
    this.kill();
    this.#finish(outcome);
  }

  #finish(outcome: Outcome): void {
    const settle = this.#settle;
    this.#settle = undefined;
    this.#received = Buffer.alloc(0);
    settle?.(outcome);
  }
}
