// Generates sloppy programs that end, and that call `slow` at random places.
import { HELPERS, type Idiom, idiomsOf } from "./library-idioms.ts";

export interface SplitProgram {
  page: string;
  /** The first half, for the file `library.inc`. One page in four holds that half itself instead. */
  include: string;
}

/** An include has to be large to be compiled apart from its pages. */
const PADDING = `/* ${"Padding. ".repeat(1000)}*/`;

/** In a large library, a function that is joined to a string may show its compiled text. */
const HIDE_FUNCTIONS = "('' + v).indexOf('function ') >= 0 ? 'text' : ";

/** The same program for the same seed. With `libraries`, it also does what the period's libraries did. */
export function generateProgram(seed: number): string;
export function generateProgram(seed: number, options: { libraries: true }): SplitProgram;
export function generateProgram(seed: number, { libraries = false } = {}): string | SplitProgram {
  let state = seed >>> 0;
  const below = (count: number): number => {
    state = (state + 0x6d2b79f5) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) % count;
  };
  const pick = <T>(...options: T[]): T => options[below(options.length)];
  const one = (...options: (() => string)[]): string => pick(...options)();
  const some = (most: number, make: () => string, separator: string): string =>
    Array.from({ length: below(most + 1) }, make).join(separator);
  // Each program uses only some of the rarer features, so that the plain paths are tried too.
  const uses = Object.fromEntries(
    ["with", "this", "eval", "builtIn", "match", "text", "modern"].map((feature) => [feature, below(3) === 0]),
  );
  const when = (feature: string, ...options: (() => string)[]): (() => string)[] => (uses[feature] ? options : []);

  let idioms: Idiom[] = [];
  let depth = 0;
  let nesting = 0;
  let loops = 0;
  const name = (): string => pick("a", "b", "c", "a", "b", "o", "list", "late", "out", "package");
  const callable = (): string => pick("f", "g", "h");
  const key = (): string => pick("a", "b", "m", "n", "m", "length", "name");
  const args = (): string => some(2, expression, ", ");
  const deeper = (make: () => string, leaf: () => string): string => {
    if (depth > 4) return leaf();
    depth++;
    const code = make();
    depth--;
    return code;
  };
  const literal = (): string => pick("0", "1", "2", "010", "'a'", "'b1'", "''", "'<'", "null", "true", "undefined");
  const target = (): string =>
    one(
      name,
      name,
      () => `${pick("o", "o", "list", name())}.${key()}`,
      () => `${pick("o", "list")}[${pick("0", "1", `'${pick("a", "m")}'`, "k")}]`,
      ...(nesting > 0 ? [() => pick("arguments[0]", "x", "y")] : []),
      ...when("this", () => `this.${pick("a", "b", "m", "late")}`),
    );
  const body = (): string => {
    nesting++;
    const code = `{ if (fuel-- < 0) return; ${some(3, statement, " ")} return ${expression()}; }`;
    nesting--;
    return code;
  };
  const parameters = (): string => pick("", "x", "x, y", "a", "x, x");
  const closure = (): string => `function (${parameters()}) ${body()}`;

  const expression = (): string =>
    deeper(
      () =>
        one(
          literal,
          target,
          target,
          () => `slow(${expression()})`,
          () => `slow(${expression()})`,
          () => `(${expression()} ${pick("+", "+", "-", "<", "==", "===", "&&", "||", ",")} ${expression()})`,
          () => `(${expression()} ? ${expression()} : ${expression()})`,
          () => `(${target()} ${pick("=", "=", "=", "+=")} ${expression()})`,
          () => `(${target()}++)`,
          () => `(${pick("typeof", "typeof", "delete", "!")} ${target()})`,
          () => `${callable()}(${args()})`,
          () => `new ${callable()}(${args()})`,
          () => `${pick("o.m", "o[k]", "list[0]", `${name()}.m`)}(${args()})`,
          () =>
            `${callable()}.${pick(`call(${pick("o", "list", "null", "7")}, ${expression()})`, `apply(o, [${args()}])`, "bind(o)()")}`,
          () => `(${closure()})${pick("", `(${args()})`)}`,
          callable,
          () => `[${args()}]`,
          () => `({ ${key()}: ${expression()}, m: ${one(callable, closure)} })`,
          () => `[3, 1, 2].${pick("sort", "map", "filter", "reduce", "some")}(${one(callable, closure)})`,
          () => `'xy'.replace(/./g, ${one(callable, closure)})`,
          () => `(${name()} instanceof ${callable()})`,
          ...(nesting > 0 ? [() => pick("arguments.length", "typeof arguments.callee")] : []),
          ...when(
            "eval",
            () => `eval('${name()} = ${pick("slow(1)", "b", "f()")}')`,
            () => `eval(k + ' = 5')`,
            () => "eval('o.' + k)",
            () => "eval(k)",
            () => `eval('var ${name()} = 3; 4')`,
          ),
          ...idioms.flatMap(({ expressions }) => expressions),
          ...when("builtIn", () => `${pick("'s'", "list", "o")}.extra(${args()})`),
          ...when(
            "match",
            () => `/(.)(1)?/.test(${literal()})`,
            () => "RegExp.$1",
          ),
          ...when(
            "modern",
            () => `((x) => ${expression()})(${args()})`,
            () => `o?.m(...[${args()}])`,
            () => `([a, b] = [${args()}])`,
            () => `(${name()} ??= ${expression()})`,
          ),
        ),
      () => one(literal, name),
    );

  const block = (): string => `{ ${some(2, statement, " ")} }`;
  const show = (): string => `print(show(${expression()}), ' ');`;
  const statement = (): string =>
    deeper(
      () =>
        one(
          show,
          show,
          () => `print(${pick("'[' + ", "'[', ")}show(${expression()})${pick(" + ", ", ")}show(${expression()}));`,
          () => `${target()} = ${expression()};`,
          () => `${target()} = ${expression()};`,
          () => `var ${name()}${pick("", ` = ${expression()}`)};`,
          () => `if (${expression()}) ${block()} else ${statement()}`,
          () => `for (var i${++loops} = 0, n${loops} = 2; i${loops}++ < n${loops}; ) ${block()}`,
          () => `for (${pick("var ", "")}${pick("a", "c")} in { a: 1, m: 2 }) ${block()}`,
          () => `switch (${expression()}) { case 1: ${statement()} break; default: ${statement()} }`,
          () => `try ${block()} catch (e) { print(e && e.name); }${pick("", ` finally ${block()}`)}`,
          () => `try { throw ${expression()}; } catch (${pick("a", "e")}) ${block()}`,
          () => `{ function ${callable()}(${parameters()}) ${body()} }`,
          ...idioms.flatMap(({ statements }) => statements),
          ...when("with", () => `with (${pick("o", "o", "list", "{ a: 4, f: g }")}) ${block()}`),
          ...when("builtIn", () => `${pick("String", "Array", "Object")}.prototype.extra = ${one(callable, closure)};`),
          ...when(
            "text",
            () =>
              `{</SERVER><i title=\`show(${pick("a", "f()", "slow(b)")})\`>\`'<b>' + show(${pick("o.a", "g(1)")})\`<SERVER>}`,
          ),
          ...when("modern", () => `{ let z = ${expression()}; print(show(z)); }`),
        ),
      show,
    );

  const guarded = (): string =>
    below(12) === 0 ? statement() : `try { ${statement()} } catch (e) { print(e && e.name); }`;
  const declare = (id: string): string => `function ${id}(${parameters()}) ${body()}`;
  const lines = (count: number, make: () => string): string => Array.from({ length: count }, make).join("\n");
  const opening = `var fuel = 40, k = '${pick("a", "m")}', o = { a: 1, m: g }, list = [f, 2];
    ${pick("var a = 1, b = 'b';", "a = 1; b = 2;", "var a; b = 'b';")} ${pick("c = 3;", "var c = 3;")} out = package = 0;
    function show(v) { return typeof v == 'object' || typeof v == 'function' ? typeof v : ${libraries ? HIDE_FUNCTIONS : ""}typeof v + v; }`;
  const closing = "print(show(a), show(b), show(o.a), typeof late);";
  const server = (...parts: string[]): string => `<SERVER>\n    ${parts.join("\n    ")}\n  </SERVER>`;
  if (!libraries) return server(opening, ["f", "g", "h"].map(declare).join("\n"), lines(6, guarded), closing);

  const method = (): string => one(callable, closure);
  const all = idiomsOf({ pick, name, args, expression, method, block });
  idioms = [...new Set([pick(...all), ...all.filter(() => below(4) === 0)])];
  const shown = (): string =>
    `try { print(show(${one(...pick(...idioms).expressions)}), ' '); } catch (e) { print(e && e.name); }`;
  // The first half is one block. It may call a function that the second declares.
  const usesText = uses.text;
  uses.text = false;
  const early = pick(["f", "g", "h"], ["f", "g"], ["f"]);
  const setUps = idioms.map(({ setUp }) => setUp());
  const include = server(PADDING, opening, HELPERS, ...early.map(declare), ...setUps, lines(2, guarded), shown());
  uses.text = usesText;
  const late = ["f", "g", "h"].slice(early.length);
  const rest = server(
    ...late.map(declare),
    lines(3, () => `${guarded()} ${shown()}`),
    closing,
  );
  return {
    page: (below(4) === 0 ? include.replace(PADDING, "") : '<!--#include file="library.inc"-->') + rest,
    include,
  };
}
