// What the period's libraries do, as parts for generated programs.

/** The generator's dice, and the parts that it can make already. */
export interface Parts {
  pick<T>(...options: T[]): T;
  name(): string;
  args(): string;
  expression(): string;
  /** Any function, which may block. */
  method(): string;
  block(): string;
}

export interface Idiom {
  /** Statements that come before any use. */
  setUp(): string;
  statements: (() => string)[];
  expressions: (() => string)[];
}

export const HELPERS = `function extend(to, from) { for (var key in from) to[key] = from[key]; return to; }
    function keysOf(v) { var s = ''; for (var key in v) s += key + ','; return s; }`;

/** Nothing that the engine calls by itself blocks, since such a page is rightly refused. */
export function idiomsOf({ pick, name, args, expression, method, block }: Parts): Idiom[] {
  const owner = (): string => pick("String", "Array", "Array", "Number", "Function", "Object");
  const receiver = (): string => pick("'s'", "list", "[1, 2]", "(5)", "f", "o", name());
  const added = (): string => pick("pad", "each");
  const replaced = (): string => pick("trim", "indexOf", "push", "forEach", "charCodeAt");
  const install = (key: string, type = owner(), value = method()): string =>
    pick(
      `${type}.prototype.${key} = ${value};`,
      `if (!${type}.prototype.${key}) ${type}.prototype.${key} = ${value};`,
      `${type}.prototype.${key} = ${type}.prototype.${key} || ${value};`,
      `extend(${type}.prototype, { ${key}: ${value} });`,
    );
  const methodsNamed = (key: () => string): Idiom => ({
    setUp: () => `${install(key())} ${install(key())}`,
    statements: [() => install(key())],
    expressions: [
      () => `${receiver()}.${key()}(${args()})`,
      () => `${receiver()}['${key()}'](${args()})`,
      () => `(typeof ${receiver()}.${key()})`,
      () => `('${key()}' in ${pick("list", "o", "f", "[]")})`,
      () => `${pick("o", "[]", "Array.prototype")}.hasOwnProperty('${key()}')`,
      () => `keysOf(${receiver()})`,
    ],
  });
  const byHelper = (): string => `${owner()}.method('${added()}', ${method()});`;
  const conversion = (): string =>
    pick(
      install("toString", pick("Array", "Object"), "function () { return 'T' + typeof this.length; }"),
      install("join", "Array", "function () { return 'J' + this.length; }"),
      install("valueOf", pick("Array", "Date"), "function () { return 42; }"),
    );
  const type = (): string => pick("Base", "Derived");

  return [
    methodsNamed(added),
    methodsNamed(replaced),
    {
      setUp: () =>
        `Function.prototype.method = function (key, fn) { this.prototype[key] = fn; return this; }; ${byHelper()}`,
      statements: [byHelper, () => `delete ${owner()}.prototype.${added()};`],
      expressions: methodsNamed(added).expressions,
    },
    {
      setUp: () => `Object.extend = extend; Object.extend(${pick("Math", "String")}, { pad: ${method()} });`,
      statements: [() => `${pick("Math", "String")}.pad = ${method()};`],
      expressions: [() => `${pick("Math", "String")}.pad(${args()})`, () => `keysOf(${pick("Math", "Object")})`],
    },
    {
      setUp: conversion,
      statements: [conversion, () => `print(${pick("[1, 2]", "{}")});`],
      expressions: [() => `('' + ${pick("[1, [2]]", "{}", "+new Date(0)")})`, () => "String([3])", () => "([4] * 2)"],
    },
    {
      setUp: () => `function makeClass() { return function () { this.init.apply(this, arguments); }; }
    var Mixin = { n: ${method()}, twice: function (x) { return [this.m(x), this.n(x)].length; } };
    var Base = makeClass(), Derived = makeClass();
    Base.prototype = { init: function (x) { this.a = x; }, m: ${method()} };
    Derived.prototype = extend(extend(new Base(1), Mixin), {
      init: function () { Base.prototype.init.apply(this, arguments); this.b = this.m(this.a); } });`,
      statements: [
        () => `extend(${pick("o", "Base.prototype")}, Mixin);`,
        () => `${type()}.prototype.${pick("m", "n", "init")} = ${method()};`,
      ],
      expressions: [
        () => `new ${type()}(${args()})`,
        () => `new ${type()}(${args()}).${pick("a", "b", `m(${args()})`, `n(${args()})`, "twice(1)")}`,
        () => `(${name()} instanceof ${type()})`,
        () => `keysOf(new ${type()}())`,
      ],
    },
    {
      setUp: () => `function bound(fn, self) { var first = Array.prototype.slice.call(arguments, 2);
      return function () { return fn.apply(self, first.concat(Array.prototype.slice.call(arguments))); }; }
    function handOn(fn) { return callFirst(arguments); }
    function callFirst(all) { return all[0].call(o, all[1], all.length); }
    function wrap(fn) { return function () { return fn.apply(this, arguments); }; }`,
      statements: [() => `o.m = wrap(${pick("o.m", method())});`],
      expressions: [
        () => `bound(${method()}, ${pick("o", "null", "7")}, ${expression()})(${args()})`,
        () => `handOn(${method()}, ${expression()})`,
        () => `wrap(${method()})(${args()})`,
        () => `Math.max.apply(${pick("Math", "null")}, [1, slow(2)])`,
      ],
    },
    {
      setUp: () => `function visit(items, fn) { for (var i = 0; i < items.length; i++) fn(items[i], i); }
    function Bag(items) { this.items = items; }
    Bag.prototype.visit = function (fn) { visit(this.items, fn); };
    Bag.prototype.toString = function () { var s = ''; this.visit(function (x) { s += x; }); return s; };
    var bag = new Bag([1, 'b']);`,
      statements: [
        () => "print(bag);",
        () => `bag.visit(function (x) { print(slow(x)); if (fuel-- > 0) ${block()} });`,
      ],
      expressions: [() => "('' + bag)", () => `bag.visit(${method()})`, () => `visit([2], ${method()})`],
    },
    {
      setUp: () => "function firstWord(s) { return /(\\w+) ?(\\d)?/.test(s) ? RegExp.$1 : ''; }",
      statements: [() => `if ('k=${pick("1", "v")}'.match(/(.)=(\\d)/)) { ${expression()}; print(RegExp.$2); }`],
      expressions: [
        () => `firstWord(${pick("'ab 1'", "'?'", "slow('cd')")})`,
        () => "(slow(0), RegExp.$1)",
        () => "'x1y2'.replace(/(\\d)/g, function () { return RegExp.$1 + '.'; })",
      ],
    },
  ];
}
