// Which line of a page did what. It watches a run from outside, so a deployed page pays nothing for it.
import type { Page } from "../../../runtime/page/page.ts";
import type { Dynamic } from "../../../runtime/support/dynamic.ts";
import { Report } from "../../diagnostics/diagnostic.ts";
import type { Site } from "../../site/site.ts";

export interface Origin {
  file: string;
  line: number;
  text: string;
}

/** Where a page quit. */
export interface Quit {
  /** The line of the page's own file, if that is on the stack; else the outermost. */
  origin: Origin | undefined;
  /** Whether nothing of the page was left to run. */
  isAtEnd: boolean;
}

/** V8 formats a stack only when it is read, so taking one is cheap. */
type Stack = { stack?: string };

interface Write {
  method: string;
  /** Bytes. */
  length: number;
  stack: Stack;
}

const MOST_WRITES = 200_000;
/** From `out` through `atp.println` and its wrappers to the page. */
const WRITE_FRAMES = 10;
const QUIT_FRAMES = 64;
/** How far a run of text is followed from its first line, past tags that were cut out of it. */
const LINES_SOUGHT = 20;

export class Trace {
  readonly #site: Site;
  #page: Page | undefined;
  #writes: Write[] = [];
  readonly #headers = new Map<string, Stack>();
  #quit: Stack | undefined;

  constructor(site: Site) {
    this.#site = site;
  }

  watch(page: Page): void {
    this.#page = page;
    const { out, response } = page;
    let length = 0;
    // Any method that makes the body longer is a write, whatever it is called.
    for (const method of Object.getOwnPropertyNames(Object.getPrototypeOf(out))) {
      if (/^(constructor|bytes|release|seal|overflow|shrink)$/.test(method)) continue;
      afterEach(out, method, () => {
        const grown = out.bytes().length - length;
        length += grown;
        const writes = this.#writes;
        if (method === "dropHtmlOnly") this.#writes = writes.filter((write) => write.method !== "htmlOnly");
        else if (writes.length >= MOST_WRITES) return;
        else if (grown > 0) writes[writes.length] = { method, length: grown, stack: take(WRITE_FRAMES) };
        // It has written by way of `text`.
        else if (method === "htmlOnly" && writes.length > 0) writes[writes.length - 1].method = method;
      });
    }
    afterEach(response, "applyMeta", (name) => this.#headers.set(String(name).toLowerCase(), take(WRITE_FRAMES)));
    const end = page.end.bind(page);
    page.end = (reason) => {
      this.#quit ??= take(QUIT_FRAMES);
      return end(reason);
    };
  }

  /** The line that wrote the byte at `offset` of `body`. */
  originOf(body: Uint8Array, offset: number): Origin | undefined {
    let start = 0;
    for (const { method, length, stack } of this.#writes) {
      if (start + length <= Math.min(offset, body.length - 1)) {
        start += length;
        continue;
      }
      const [first] = this.#locate(stack);
      if (!first || (method !== "text" && method !== "words")) return first;
      // One write sends many lines of the page's text.
      const decode = (end: number) => splitLines(new TextDecoder().decode(body.subarray(start, end)));
      const down = decode(Math.min(offset, body.length - 1)).length - 1;
      const written = decode(start + length)[down].trim();
      const lines = this.#linesOf(first.file).slice(first.line - 1 + down, first.line + down + LINES_SOUGHT);
      const further = lines.findIndex((line) => line.includes(written));
      return further < 0 ? first : { file: first.file, line: first.line + down + further, text: lines[further] };
    }
    return undefined;
  }

  originOfHeader(name: string): Origin | undefined {
    const stack = this.#headers.get(name);
    return stack && this.#locate(stack)[0];
  }

  quitOf(page: string): Quit | undefined {
    if (!this.#quit) return undefined;
    const frames = this.#locate(this.#quit);
    const origin = frames.findLast(({ file }) => file === page) ?? frames.at(-1);
    if (origin?.file !== page) return { origin, isAtEnd: false };
    const lines = this.#linesOf(page);
    const rest = [/<\/server\s*>.*/i.exec(origin.text)?.[0], ...lines.slice(origin.line)].join("\n");
    return { origin, isAtEnd: /^[\s};]*$/.test(rest.replace(/<\/?(server|body|html)\s*>|^\s*\/\/.*/gim, "")) };
  }

  /** The frames that are in pages and includes, the innermost first. */
  #locate({ stack = "" }: Stack): Origin[] {
    return stack.split("\n").flatMap((frame) => this.originAt(this.#page!.site.locate({ stack: frame })) ?? []);
  }

  /** For `file:line:column`. */
  originAt(position: string | undefined): Origin | undefined {
    const [, file, line] = /^(.*):(\d+):\d+$/.exec(position ?? "") ?? [];
    return file ? { file, line: Number(line), text: this.#linesOf(file)[Number(line) - 1] ?? "" } : undefined;
  }

  #linesOf(file: string): string[] {
    return splitLines(this.#site.read(file, new Report()).text);
  }
}

export function formatOrigin({ file, line }: Origin): string {
  return `${file}:${line}`;
}

function afterEach(target: Dynamic, method: string, note: (first: unknown) => void): void {
  const original = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(target), method)?.value;
  if (typeof original !== "function") return;
  target[method] = (...args: unknown[]): unknown => {
    const result = Reflect.apply(original, target, args);
    note(args[0]);
    return result;
  };
}

function take(frames: number): Stack {
  const stack = {};
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = frames;
  Error.captureStackTrace(stack, take);
  Error.stackTraceLimit = limit;
  return stack;
}

function splitLines(text: string): string[] {
  return text.split(/\r\n?|\n/);
}
