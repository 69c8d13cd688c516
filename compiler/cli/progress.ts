import type { Progress } from "../build/summary.ts";

/** Milliseconds before the first line, and between lines: a terminal rewrites one line, while a log keeps them all. */
const PACE = { terminal: { first: 500, next: 100 }, log: { first: 5000, next: 5000 } };

/** Shows how far a long build is. A short one shows nothing. */
export class ProgressLine {
  readonly #stream: Pick<NodeJS.WriteStream, "isTTY" | "write">;
  readonly #now: () => number;
  #due: number;
  #shown: Progress["stage"] | undefined;

  constructor(stream: Pick<NodeJS.WriteStream, "isTTY" | "write">, now = () => performance.now()) {
    this.#stream = stream;
    this.#now = now;
    this.#due = now() + this.#pace.first;
  }

  get #pace(): { first: number; next: number } {
    return this.#stream.isTTY ? PACE.terminal : PACE.log;
  }

  show({ stage, done, total }: Progress): void {
    if (this.#now() < this.#due && (this.#shown ?? stage) === stage) return;
    this.#due = this.#now() + this.#pace.next;
    this.#shown = stage;
    const text = { compiling: `Compiling page ${done + 1} of ${total}`, bundling: "Bundling", writing: "Writing" }[
      stage
    ];
    this.#stream.write(this.#stream.isTTY ? `\r${text}\x1b[K` : `${text}\n`);
  }

  clear(): void {
    if (this.#shown && this.#stream.isTTY) this.#stream.write("\r\x1b[K");
  }
}
