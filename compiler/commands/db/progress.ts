import type { Input } from "../sql/input.ts";

/** Tells how far a load has come: in place on a terminal, and now and then in a log. */
export class Progress {
  readonly #input: Input;
  readonly #pause = process.stderr.isTTY ? 200 : 2000;
  #next = performance.now() + this.#pause;
  #isShown = false;

  constructor(input: Input) {
    this.#input = input;
  }

  tell(rows: number): void {
    if (performance.now() < this.#next) return;
    this.#next = performance.now() + this.#pause;
    const { position, size } = this.#input;
    const text = `${rows.toLocaleString("en-US")} rows, ${Math.floor((100 * position) / size)}%`;
    this.#isShown = process.stderr.isTTY;
    process.stderr.write(this.#isShown ? `\r${text}` : `${text}\n`);
  }

  end(): void {
    if (this.#isShown) process.stderr.write("\r\x1b[K");
  }
}
