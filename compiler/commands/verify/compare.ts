import { headerOf } from "../../../runtime/request/headers.ts";
import type { Failure } from "../../../runtime/support/reply.ts";
import { type Alignment, align, type Range } from "./align.ts";
import { type Answer, cookiesSetBy, nameOfCookie, redirectOf, typeOf } from "./answer.ts";
import { applyMasks, type Masks } from "./masks.ts";
import { readHtml, readText, readXml, type Token } from "./tokens.ts";
import type { Origin } from "./trace.ts";

export interface Rules {
  /** Whether every byte counts, or only what a browser makes of the answer. */
  isExact: boolean;
  masks: Masks;
}

/** What differs, between what stands before and after it on its line. */
export type Excerpt = [before: string, different: string, after: string];

export interface Difference {
  where: string;
  expected: Excerpt;
  actual: Excerpt;
  origin: Origin | undefined;
  /** The hidden field whose value differs, which is likely to be a token. */
  field?: string;
}

export interface Comparison {
  /** The first `MOST_SHOWN`. */
  differences: Difference[];
  total: number;
}

/** Characters shown on either side of a difference, and of the difference itself. */
const AROUND = 40;
const LONGEST = 400;
const MOST_SHOWN = 50;

/** `url` is that of the request, and `page` the file that answered it. */
export function compareAnswers(expected: Answer, actual: Answer, rules: Rules, url: string, page: string): Comparison {
  const { trace, failure } = actual;
  const differences: Difference[] = [];
  const both = (where: string, show: (answer: Answer) => string, origin: () => Origin | undefined): void => {
    const [one, other] = [show(expected), show(actual)];
    if (applyMasks(one, rules.masks) === applyMasks(other, rules.masks)) return;
    differences.push({ where, expected: ["", one, ""], actual: ["", other, ""], origin: origin() });
  };
  const whyStopped = () =>
    trace?.originAt(failure?.position) ?? trace?.originOfHeader("location") ?? trace?.quitOf(page)?.origin;
  // The old site tells of a failure by its status alone.
  const failsAlike = rules.isExact || expected.failure ? kindOf(expected.failure) === kindOf(failure) : true;
  if (!failsAlike || expected.status !== actual.status) {
    const [one, other] = [expected, actual].map((answer): Excerpt => ["", outcomeOf(answer), ""]);
    return { differences: [{ where: "the outcome", expected: one, actual: other, origin: whyStopped() }], total: 1 };
  }
  if (failure) return { differences, total: 0 };
  if (rules.isExact) both("the headers", ({ headers }) => JSON.stringify(headers), whyStopped);
  else {
    for (const [name, show] of Object.entries(headersThatCount(expected, url))) {
      both(
        `the header ${name}`,
        (answer) => show(answer) || "none",
        () => trace?.originOfHeader(name.toLowerCase()),
      );
    }
  }

  const { gaps, lists } = alignBodies(expected, actual, rules);
  const total = differences.length + gaps.length;
  for (const gap of gaps.slice(0, MOST_SHOWN)) {
    const [start, end] = placeOf(lists[1], gap.actual);
    const lines = actual.text.slice(0, start).split("\n");
    const isBytes = actual.text.length === actual.body.length;
    differences.push({
      where: `line ${lines.length}, column ${lines.at(-1)!.length + 1} of the body`,
      expected: excerptOf(expected.text, ...placeOf(lists[0], gap.expected)),
      actual: excerptOf(actual.text, start, end),
      origin: trace?.originOf(actual.body, isBytes ? start : Buffer.byteLength(actual.text.slice(0, start))),
      field: lists[1][gap.actual[0]]?.field,
    });
  }
  return { differences, total };
}

export function alignBodies(expected: Answer, actual: Answer, rules: Rules): Alignment & { lists: Token[][] } {
  const { isExact, masks } = rules;
  const isUnseen = expected.lacksBody || (!isExact && redirectOf(expected) !== undefined);
  if (isUnseen || expected.text === actual.text) return { gaps: [], masked: [], lists: [] };
  const markup = isExact ? "none" : typeOf(actual).markup;
  const read = { html: readHtml, xml: readXml, none: readText }[markup];
  const lists = [read(expected.text, masks), read(actual.text, masks)];
  return { ...align(lists[0], lists[1]), lists };
}

/** The rest describe the server and the moment, not the page. A cookie's value is the business of whoever set it. */
function headersThatCount(expected: Answer, url: string): Record<string, (answer: Answer) => string | undefined> {
  const cookies = (answer: Answer): string => [...new Set(cookiesSetBy(answer).map(nameOfCookie))].sort().join(", ");
  const resolve = (location: string | undefined) => location && (URL.parse(location, url)?.href ?? location);
  const hasBody = redirectOf(expected) === undefined && !expected.lacksBody;
  return {
    Location: ({ headers }) => resolve(headerOf(headers, "location")),
    "Content-Disposition": ({ headers }) => headerOf(headers, "content-disposition"),
    Refresh: ({ headers }) => headerOf(headers, "refresh"),
    ...(hasBody && { "Content-Type": (answer: Answer) => typeOf(answer).header.split(";")[0] }),
    ...(!expected.lacksCookies && { "Set-Cookie": cookies }),
  };
}

function outcomeOf(answer: Answer): string {
  const { failure, status } = answer;
  if (failure) return `fails at ${failure.position}: ${failure.message}`;
  return redirectOf(answer) === undefined ? `status ${status}` : `status ${status}, to ${redirectOf(answer)}`;
}

/** V8 words its own errors after the code that it runs, which is not the same in the two modes. */
function kindOf(failure: Failure | undefined): string | undefined {
  return failure && (/^(Type|Reference|Range|Syntax)Error\b/.exec(failure.message)?.[0] ?? failure.message);
}

/** The text that tokens cover. Where there are none, it is the place at which they are missing. */
function placeOf(tokens: Token[], [from, to]: Range): [start: number, end: number] {
  const own = tokens.slice(from, to);
  const telling = own.filter(({ key, start, end }) => key !== " " && end > start);
  const shown = telling.length > 0 ? telling : own;
  const start = shown.reduce(
    (least, token) => Math.min(least, token.start),
    shown[0]?.start ?? tokens[from - 1]?.end ?? 0,
  );
  return [start, shown.reduce((most, token) => Math.max(most, token.end), start)];
}

function excerptOf(text: string, start: number, end: number): Excerpt {
  const before = /.*$/.exec(text.slice(Math.max(0, start - AROUND), start))![0];
  if (end - start > LONGEST) return [before, `${text.slice(start, start + LONGEST)}…`, ""];
  return [before, text.slice(start, end), /.*/.exec(text.slice(end, end + AROUND))![0]];
}
