// `npx tsx benchmarks/pathway/index.ts`: setData and getData on a message of 30 fields, against hand-written code.
import assert from "node:assert/strict";
import { compileDdl } from "../../compiler/families/pathway/ddl/index.ts";
import { Report } from "../../compiler/diagnostics/diagnostic.ts";
import { SourceFile } from "../../compiler/diagnostics/source-file.ts";
import type { Page } from "../../runtime/page/page.ts";
import { type Field, fieldOf, planOf } from "../../runtime/families/pathway/field.ts";
import { MessageBuffer } from "../../runtime/families/pathway/index.ts";
import { fillByHand, readByHand } from "./hand-written.ts";

const DDL = `DEF part.
  02 code TYPE BINARY 16.      02 holder PIC X(20).      02 city PIC X(10).     02 state PIC X(2).
  02 account TYPE BINARY 32.   02 amount TYPE BINARY 32,2.  02 serial TYPE BINARY 64.
  02 day PIC 9(8).             02 delta PIC S9(6)V99.    02 balance PIC S9(7)V99 COMP-3.
END.
DEF message. 02 a TYPE part. 02 b TYPE part. 02 c TYPE part. END.`;
const ROUNDS = 31;
const MESSAGES_PER_ROUND = 2000;

const { layouts } = compileDdl(new SourceFile("message.ddl", DDL), () => undefined, new Report())!;
const message = fieldOf(planOf("message", layouts.message));
const fields: Field[] = message.fields.flatMap((part: Field) => part.fields);
// Different in each message, as V8 caches the text of numbers that it has seen.
const inputs = Array.from({ length: MESSAGES_PER_ROUND }, (_, index) =>
  [0, 1, 2].flatMap((part) => {
    const n = index * 3 + part;
    const money = (factor: number): string => `${n % 2 ? "-" : ""}${(n * factor) % 99_991}.${10 + (n % 90)}`;
    const serial = n % 2 ? `${212_000_000_000_000_000n + BigInt(n)}` : `${n * 7919}`;
    const texts = [`Account holder ${n}`, `Town ${n % 999}`, "CA"];
    return JSON.parse(
      JSON.stringify([
        `${n % 300}`,
        ...texts,
        `${1_000_000 + n}`,
        money(37),
        serial,
        `${20_010_101 + n}`,
        money(11),
        money(101),
      ]),
    ) as string[];
  }),
);

// A buffer turns to its page only to send, and to report bad data.
const page = {} as Page;

function fillBuffer(values: readonly string[]): MessageBuffer {
  const buffer = new MessageBuffer(page, "c");
  for (let i = 0; i < fields.length; i++) buffer.setData(values[i], fields[i]);
  return buffer;
}

function readBuffer(buffer: MessageBuffer, into: string[]): void {
  for (let i = 0; i < fields.length; i++) into[i] = buffer.getData(fields[i]);
}

const buffers = inputs.map(fillBuffer);
const views = inputs.map(fillByHand);
const texts: string[] = [];
for (const [index, values] of inputs.entries()) {
  assert.equal(buffers[index].getBinary(message), Buffer.from(views[index].buffer).toString("latin1"));
  readBuffer(buffers[index], texts);
  assert.deepEqual(texts, values);
  readByHand(views[index], texts);
  assert.deepEqual(texts, values);
}

const contests: Record<string, [ours: (index: number) => void, byHand: (index: number) => void]> = {
  setData: [(i) => (buffers[i] = fillBuffer(inputs[i])), (i) => (views[i] = fillByHand(inputs[i]))],
  getData: [(i) => readBuffer(buffers[i], texts), (i) => readByHand(views[i], texts)],
};

/** In CPU time, which other work on the machine disturbs less than the clock. */
function nanosecondsPerMessage(run: (index: number) => void): number {
  const start = process.cpuUsage();
  for (let i = 0; i < MESSAGES_PER_ROUND; i++) run(i);
  const { user, system } = process.cpuUsage(start);
  return ((user + system) * 1000) / MESSAGES_PER_ROUND;
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

for (const [name, pair] of Object.entries(contests)) {
  const rounds = Array.from({ length: ROUNDS }, () => pair.map(nanosecondsPerMessage));
  const [ours, byHand] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  console.log(
    `${name}, 30 fields: ${ours.toFixed(0)} ns; by hand ${byHand.toFixed(0)} ns; ratio ${(ours / byHand).toFixed(2)}`,
  );
}
