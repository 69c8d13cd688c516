import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Message } from "../../../runtime/families/pathway/codec/message.ts";
import { planOf } from "../../../runtime/families/pathway/field.ts";
import { layoutsOf } from "./compile-ddl.ts";

/** A field of this type between two others, with whatever would be mended refused. */
function fieldOf(clause: string, { isCobol = false, isIeee = false } = {}) {
  const edge = clause.includes("BIT") ? "TYPE BIT 1" : "TYPE BINARY";
  const layout = layoutsOf(`DEF d. 02 a ${edge}. 02 f ${clause}. 02 z ${edge}. END`).d;
  const [before, slot, after] = planOf("d", layout).members.map((member) => member.slot);
  const message = new Message({ mend: (fault) => assert.fail(fault), byteOf: (character) => character }, isCobol);
  message.isIeee = isIeee;
  for (const each of [before, after]) message.write(each, each.offset, "-1");
  return {
    store(text: string | null) {
      message.write(slot, slot.offset, text);
      assert.deepEqual([message.read(before, before.offset), message.read(after, after.offset)], ["-1", "-1"]);
      return message.read(slot, slot.offset);
    },
    load(hex: string) {
      message.writeBytes(slot, slot.offset, Buffer.from(hex, "hex"));
      return message.read(slot, slot.offset);
    },
    hex: () => Buffer.from(message.readBytes(slot.offset, slot.length)).toString("hex"),
  };
}

const check = <T>(values: fc.Arbitrary<T>, run: (value: T) => void) =>
  fc.assert(fc.property(values, run), { seed: 5, numRuns: 200 });

test("values have the bytes that the platform's manuals describe", () => {
  const rows = [
    ["PIC S999", "-42", "2d303432"],
    ["PIC 999S", "-42", "3034322d"],
    ["PIC T99", "-42", "b03432"],
    ["PIC 99T", "-42", "3034b2"],
    ["PIC S999 COMP", "-42", "ffd6"],
    ["PIC S999 COMP-3", "-42", "042d"],
    ["PIC 9(4) COMP-3", "1234", "01234f"],
    ["PIC S9(3)V99 COMP", "1.50", "00000096"],
    ["TYPE BINARY 16,-2", "1200", "000c"],
    ["TYPE BINARY 64", "-4294967297", "fffffffeffffffff"],
    ["TYPE BIT 3 UNSIGNED", "5", "d800"],
    ["TYPE FLOAT", "1", "00000100"],
    ["TYPE FLOAT", "0.5", "000000ff"],
    ["TYPE FLOAT", "-2.5", "a0000101"],
    ["TYPE FLOAT 64", "10", "2000000000000103"],
    ["TYPE FLOAT 64", "-6.25", "c800000000000102"],
    ["TYPE COMPLEX", "1,0.5", "00000100000000ff"],
    ["TYPE SQL VARCHAR 3", "a", "0001610000"],
    ["PIC X(3) JUSTIFIED", "  a", "202061"],
    ["PIC X SQLNULLABLE", "a", "000061"],
    ["PIC X SQLNULLABLE", null, "ffff00"],
  ] as const;
  for (const [clause, text, hex] of rows) {
    const field = fieldOf(clause);
    assert.deepEqual([field.store(text), field.hex()], [text, hex], clause);
  }
});

test("every exact type round-trips its whole range, and refuses what lies beyond", () => {
  const binary = (bits: number, isSigned: boolean) =>
    isSigned ? [-(2n ** BigInt(bits - 1)), 2n ** BigInt(bits - 1) - 1n] : [0n, 2n ** BigInt(bits) - 1n];
  const decimal = (digits: number, isSigned: boolean) => [
    isSigned ? 1n - 10n ** BigInt(digits) : 0n,
    10n ** BigInt(digits) - 1n,
  ];
  const types: [string, bigint[], number][] = [
    ...[8, 16, 32, 64].flatMap((bits): typeof types => [
      [`TYPE BINARY ${bits}`, binary(bits, true), 0],
      [`TYPE BINARY ${bits} UNSIGNED`, binary(bits, false), 0],
    ]),
    ["TYPE BINARY 32,2", binary(32, true), 2],
    ["TYPE BINARY 64,18", binary(64, true), 18],
    ["TYPE BINARY 64,-3", binary(64, true), -3],
    ["TYPE ENUM", binary(16, true), 0],
    ...[1, 2, 4].map((bytes): (typeof types)[0] => [`TYPE LOGICAL ${bytes}`, binary(bytes * 8, true), 0]),
    ["TYPE BIT 1 UNSIGNED", binary(1, false), 0],
    ["TYPE BIT 7", binary(7, true), 0],
    ["TYPE BIT 15 UNSIGNED", binary(15, false), 0],
    ["PIC 9(25)", decimal(25, false), 0],
    ["PIC S9(16)V99", decimal(18, true), 2],
    ["PIC V9(4)S", decimal(4, true), 4],
    ["PIC T9(17)", decimal(18, true), 0],
    ["PIC 9(3)V9T", decimal(5, true), 2],
    ["PIC S9(16)V99 COMP-3", decimal(18, true), 2],
    ["PIC 9(5) COMP-3", decimal(5, false), 0],
    ["PIC S9(4) SQLNULLABLE", decimal(4, true), 0],
  ];
  for (const [clause, [min, max], decimals] of types) {
    const field = fieldOf(clause);
    const textOf = (stored: bigint): string => {
      if (decimals <= 0) return String(stored * 10n ** BigInt(-decimals));
      const [size, unit] = [stored < 0n ? -stored : stored, 10n ** BigInt(decimals)];
      return `${stored < 0n ? "-" : ""}${size / unit}.${String(unit + (size % unit)).slice(1)}`;
    };
    const anySize = fc.tuple(fc.bigInt({ min, max }), fc.nat(64)).map(([value, shift]) => value >> BigInt(shift));
    check(fc.oneof(anySize, fc.constantFrom(min, max)), (stored) =>
      assert.equal(field.store(textOf(stored)), textOf(stored), clause),
    );
    for (const beyond of [min - 1n, max + 1n]) assert.throws(() => field.store(textOf(beyond)), /overflow/, clause);
  }
});

test("floats round-trip in both formats", () => {
  for (const isIeee of [false, true]) {
    const [single, double, complex] = ["FLOAT 32", "FLOAT 64", "COMPLEX"].map((type) =>
      fieldOf(`TYPE ${type}`, { isIeee }),
    );
    const short = fc
      .tuple(fc.integer({ min: -999_999, max: 999_999 }), fc.integer({ min: -30, max: 30 }))
      .map(([n, e]) => String(Number(`${n}e${e}`)));
    check(short, (text) => assert.equal(single.store(text), text));
    check(fc.tuple(short, short), (pair) => assert.equal(complex.store(pair.join()), pair.join()));
    check(fc.tuple(fc.double({ min: 1e-76, max: 1e77, noNaN: true }), fc.constantFrom(1, -1)), ([size, sign]) =>
      assert.equal(double.store(`${size * sign}`), `${size * sign}`),
    );
    assert.throws(() => single.store("1e78"), /overflow/);
  }
  const tandem = fieldOf("TYPE FLOAT");
  const words = fc.uint8Array({ minLength: 4, maxLength: 4 }).map((bytes) => Buffer.from(bytes).toString("hex"));
  check(words, (hex) => assert.equal((tandem.store(tandem.load(hex)), tandem.hex()), hex));
  assert.deepEqual(["1e-80", "1.99999999"].map(tandem.store), ["0", "2"]);
});

test("text round-trips by its language's rules", () => {
  const text = fc.string({
    unit: fc.integer({ min: 1, max: 255 }).map((code) => String.fromCharCode(code)),
    maxLength: 10,
  });
  for (const clause of [
    "PIC X(10)",
    "PIC N(5)",
    "TYPE SQL DATE",
    "TYPE SQL INTERVAL SECOND TO FRACTION",
    "TYPE SQL VARCHAR 10",
  ]) {
    const [c, cobol] = [fieldOf(clause), fieldOf(clause, { isCobol: true })];
    check(text, (each) =>
      assert.deepEqual([c.store(each), cobol.store(each)], [each, clause.includes("VARCHAR") ? each : each.padEnd(10)]),
    );
  }
});

test("numbers are read in every decimal spelling, and rounded half away from zero", () => {
  const field = fieldOf("TYPE BINARY 32,2");
  const spellings = {
    " +7 ": "7.00",
    ".5": "0.50",
    "5.": "5.00",
    "1.005": "1.01",
    "-0.005": "-0.01",
    "-0.004": "0.00",
    "59.96999999999999": "59.97",
    "1.5e2": "150.00",
    "1e-999999999": "0.00",
    "-0": "0.00",
  };
  for (const [text, expected] of Object.entries(spellings)) assert.equal(field.store(text), expected);
  for (const text of ["", "-", ".", "1.2.3", "12abc", "0x10", "NaN", "1,000"])
    assert.throws(() => field.store(text), /not a number/);
  assert.throws(() => field.store("1e999999999"), /overflow/);
});

test("digits that nobody set are 0, and other bytes are no number", () => {
  assert.deepEqual(["00000000", "20202020", "2b203432"].map(fieldOf("PIC S999").load), ["0", "0", "42"]);
  assert.throws(() => fieldOf("PIC 999").load("31413f"), /not a number/);
  assert.throws(() => fieldOf("PIC S999 COMP-3").load("0a2c"), /not a number/);
});
