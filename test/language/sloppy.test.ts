// Each script must give the stated output, compiled and under V8.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { compile, interpret, siteOf } from "./in-thread.ts";

function testScripts(
  title: string,
  scripts: Record<string, [script: string, out: string]>,
  { interpreted = true } = {},
) {
  describe(title, () => {
    for (const [name, [script, out]] of Object.entries(scripts)) {
      test(name, async () => {
        const site = siteOf({
          "page.atp": `<SERVER>${script}</SERVER>`,
          "part.inc": "<SERVER>var made = slow(4); function later() { return 'L' }</SERVER>p",
        });
        const { run, diagnostics } = compile(site);
        assert.ok(run, diagnostics.map(({ message }) => message).join());
        assert.deepEqual(await run("qty1=7&qty2=8"), { text: out, failure: undefined });
        if (interpreted) assert.deepEqual(interpret(site, "qty1=7&qty2=8"), { text: out, failure: undefined });
      });
    }
  });
}

testScripts("globals", {
  "a for-in's variable starts as a comma list": ["for (var k = (1, 2) in {}); print(k)", "2"],
  "a bare var as the body of a for-in": ["for (var k in { a: 1 }) var v; print(k, v)", "aundefined"],
  "made in a function": ["function f() { for (i = 0; i < 3; i++); } f(); print(i, typeof nowhere)", "3undefined"],
  "read before it is set": ["try { print(late) } catch (e) { print(e.message) } late = 1", "late is not defined"],
  "updated before it is set": [
    "function f() { n++ } try { f() } catch (e) { print(e.name) } n = 1; f(); print(n)",
    "ReferenceError2",
  ],
  "set on one branch only": ["if (0) a = 1; try { a } catch (e) { print(e.name) }", "ReferenceError"],
  deleted: ["a = 1; var b = 2; print(delete a, delete b, typeof a)", "truefalseundefined"],
  "through this": ["function init() { this.rate = 7 } init(); var x = 1; print(rate, this['x'])", "71"],
  "a function found by name": [
    "function on_go() { return slow('go') } var what = 'go'; print(this['on_' + what]())",
    "go",
  ],
  "a constructor called without new": ["function P(n) { this.n = n } P(3); print(n, new P(4).n)", "34"],
  "a built-in replaced": [
    "var was = escape; escape = function (s) { return '<' + was(s) }; print(escape(' '))",
    "<%20",
  ],
  "a built-in redeclared keeps its value": ["var parseInt; print(parseInt('7'))", "7"],
  "constants ignore assignment": [
    "NaN = 1; undefined = 2; var Infinity = 3; print(NaN, undefined, Infinity)",
    "NaNundefinedInfinity",
  ],
  "the host is out of sight": [
    "print(typeof process, typeof require, typeof console, typeof setTimeout, typeof module)",
    "undefined".repeat(5),
  ],
  "the page's names beat ours": [
    "var out = 1, page = 2, text1 = 3, fixed = 4, Dynamic = 5; function render() { return 6 } print('a', out + page + text1 + fixed + Dynamic + render())",
    "a21",
  ],
  "names now reserved": [
    "var package = 010, await = '\\101', yield = 2, let = 3; static: for (;;) break static; print(package, await, yield + let, { await }.await)",
    "8A5A",
  ],
});

testScripts("with", {
  "reads, writes and calls": [
    "var b = 1, o = { a: 2, m: function () { return this.a } }; with (o) { a = 5; b = 6; print(m()) } print(o.a, b, o.b)",
    "556undefined",
  ],
  "a closure keeps it": [
    "for (var i = 0, f = []; i < 2; i++) with ({ k: i }) f[i] = function () { return k }; print(f[0](), f[1]())",
    "01",
  ],
  nested: ["with ({ a: 1, b: 1 }) with ({ a: 2 }) { b++; print(a, b, typeof c, delete a, a) }", "22undefinedtrue1"],
  "over Math, a string and an array": [
    "var keys = 'k'; with (Math) with ('abc') with ([1]) print(floor(PI), charAt(1), keys)",
    "3bk",
  ],
  "over atp and the request": ["with (atp) with (request) println(escape(qty1 + ' '))", "7%20\n"],
});

testScripts("functions", {
  "one declared in a case that was jumped over": [
    "switch (2) { case 1: function f() { return 7 } function g() {} g = 1; default: print(f(), typeof g) } print(typeof f)",
    "7functionundefined",
  ],
  "arguments are the parameters": [
    "function f(a, b) { arguments[0] = 9; b = 3; return a + arguments[1] + f.arguments.length } print(f(1, 2))",
    "14",
  ],
  callee: ["print((function (n) { return n ? n * arguments.callee(n - 1) : 1 })(4))", "24"],
  "declared twice, and in blocks": [
    "print(f(), typeof g); function f() { return 1 } function f() { return 2 } if (true) function g() { return 3 } print(g())",
    "2undefined3",
  ],
  reassigned: ["function f() { return 1 } var was = f; f = function () { return was() + 1 }; print(f())", "2"],
  "printed as written": [
    "function f(n) { total = slow(n) /* c */ } print(f, '|', [f] + '', '|', f.name)",
    "function f(n) { total = slow(n) /* c */ }|function f(n) { total = slow(n) /* c */ }|f",
  ],
  "compared as text": ["function f() { slow() } print(f > ['b'])", "true"],
  "this is boxed": ["function f() { return typeof this } print(f.call(1), f.call('a'))", "objectobject"],
  "strict stays strict": [
    "function f() { 'use strict'; try { zz = 1 } catch (e) { return e.name + this } } print(f())",
    "ReferenceErrorundefined",
  ],
  "text in a function that a condition holds": [
    "if ((function () {</SERVER>a<SERVER>})()); switch ((function () {</SERVER>b<SERVER>})()) {}",
    "ab",
  ],
});

testScripts("writes that fail silently", {
  "on a string": ["var s = 'abc'; s.tag = 1; s.length = 0; s[0] = 'x'; s.n++; print(s, s.tag)", "abcundefined"],
  "on read-only properties": [
    "function f(a) {} f.length = 5; f.name = 'g'; Math.PI = 3; print(f.length, f.name, Math.PI > 3, delete [].length)",
    "1ftruefalse",
  ],
  "on a frozen object": [
    "var o = Object.freeze({ a: 1 }); o.a = 2; o.b = 3; print(o.a, o.b, delete o.a)",
    "1undefinedfalse",
  ],
});

testScripts("built-ins", {
  "an addition": [
    "String.prototype.shout = function () { return slow(this.toUpperCase()) + '!' }; print('a'.shout(), 'b'.shout())",
    "A!B!",
  ],
  "seen by for-in": ["Array.prototype.last = function () {}; for (k in [1]) print(k, ' ')", "0 last "],
  "seen by the engine": ["Array.prototype.toString = function () { return 'list' }; slow(); print([1] + '')", "list"],
  "through a helper": [
    "function extend(to, from) { for (var k in from) to[k] = from[k] } extend(Number.prototype, { twice: function () { return this * 2 } }); print(slow(2).twice())",
    "4",
  ],
  "by defineProperty": [
    "Object.defineProperty(String.prototype, 'size', { get: function () { return this.length } }); slow(); print('abc'.size)",
    "3",
  ],
  "a replacement that our runtime must not trip on": [
    "Array.prototype.push = function (x) { this[this.length] = x }; var a = []; a.push(1); slow(); print(a, atp.request.qty1)",
    "17",
  ],
  "RegExp.$1": [
    "print('[', RegExp.$1); /(\\d)(\\d)/.test('a12'); atp.escape('x y'); slow(); /no/.test('a'); print(RegExp.$1, RegExp['$' + 2], RegExp.leftContext)",
    "[12a",
  ],
  "RegExp.$1 in a replacement": ["print('a1'.replace(/(\\d)/, function () { return '<' + RegExp.$1 }))", "a<1"],
});

testScripts("the old engine", {
  "conditional catch": [
    "function t(x) { try { throw x } catch (e if e == 1) { print('one') } catch (f if f == 2) { print('two') } finally { print('.') } } t(1); t(2); try { t(3) } catch (e) { print(e) }",
    "one.two..3",
  ],
  "conditional catch with a last resort": [
    "try { throw 3 } catch (e if e == 1) { print('one') } catch (other) { print(other) }",
    "3",
  ],
  "lax escapes": ['print("d:\\units\\xyz")', "d:unitsxyz"],
  "old comments": ["<!-- hidden\nprint(1) <!-- too\n--> and this\n", "1"],
  watch: [
    "var o = { n: 1 }; o.watch('n', function (id, was, now) { print(id, was, now); return now * 2 }); o.n = 4; o.unwatch('n'); o.n++; print(o.n)",
    "n149",
  ],
  "watch on a global": ["n = 1; watch('n', function (id, was, now) { return was + now }); n = 2; print(n)", "3"],
  "toSource and arity": [
    "function f(a, b) {} print({ a: [1, 'x'] }.toSource(), f.arity, uneval('a'))",
    '({a:[1, "x"]})2"a"',
  ],
});

testScripts("eval", {
  constant: [
    "var a = 1; function f(a) { return eval('a + 1') } print(f(5), eval('if (a) 7; else 8'), eval('\"s\"'))",
    "67s",
  ],
  "declares where it runs": [
    "var a = 1; function f() { eval('var a = 2'); return a } eval('function g() { return 3 }'); print(f(), a, g())",
    "213",
  ],
  "by shape": [
    "var total1, total2; for (i = 1; i < 3; i++) eval('total' + i + ' = atp.request.qty' + i); print(total1, total2)",
    "78",
  ],
  "a computed local": [
    "function f(n) { var v1 = 1, v2 = 2; eval('v' + n + '++'); eval('var w' + n + ' = 5'); return v2 + eval('w' + n) } print(f(2), typeof w2)",
    "8undefined",
  ],
  "a computed call": [
    "function do_a(x) { return slow(x) } var k = 'a'; print(eval('do_' + k + '(' + 12.5 + ')'))",
    "12.5",
  ],
  "a hole in a string": ["var t = { 'a b': 1 }, k = 'a b'; print(eval(\"t['\" + k + \"']\"))", "1"],
  "wholly computed": [
    "var o = { a: { b: 2 } }, s = 'o.a.b'; print(eval(s), eval(atp.request.qty1) + 1, eval(5))",
    "285",
  ],
  Function: [
    "var k = 2, add = new Function('a', 'b', 'return a + b * k'); print(add(1, 2), Function('return ' + k)(), add.name)",
    "52anonymous",
  ],
});

testScripts(
  "what V8 does otherwise",
  {
    "watch on a declared global": [
      "var n = 1; watch('n', function (id, was, now) { return was + now }); n = 2; print(n)",
      "3",
    ],
    "a regular expression is callable": ["var re = /b(.)/; print(re('abc')[1], /(c)/('abc')[0], RegExp.$1)", "ccc"],
    "eval makes no code": [
      "for (var s of ['print(1)', 'a[0]', '1+1']) try { eval(s) } catch (e) { print(e.name[0]) } try { eval('x' + s) } catch (e) { print(e.name) }",
      "EEEEvalError",
    ],
    "nor does Function under another name": [
      "try { (function () {}).constructor('return 1') } catch (e) { print(e.name) }",
      "EvalError",
    ],
    "a computed key cannot change a built-in": [
      "var o = {}, a = '__pro', b = 'to__'; try { o[a + b].x = 1 } catch (e) { print(e.name) } print({}.x)",
      "TypeErrorundefined",
    ],
  },
  { interpreted: false },
);

testScripts("blocking calls", {
  "through functions": ["function a(x) { return b(x) + 1 } function b(x) { return slow(x) } print(a(1), a(2))", "23"],
  "in a constructor and a method": [
    "function A(n) { this.n = slow(n) } A.prototype.get = function () { return slow(this.n) }; var a = new A(4); print(a.get(), a instanceof A, a.constructor == A)",
    "4truetrue",
  ],
  "in a base constructor": [
    "function A(n) { this.n = slow(n) } function B() { this.base = A; this.base(1); A.call(this, this.n + 1) } B.prototype = new A(0); print(new B().n)",
    "2",
  ],
  "through tables and arrays": [
    "var t = { go: function () { return slow('x') } }, k = 'go', list = []; list.push(t[k]); print(t[k](), list.pop().apply(null, []))",
    "xx",
  ],
  "thrown and caught": ["try { throw function () { return slow(1) } } catch (f) { print(f() + 1) }", "2"],
  "in callbacks": [
    "print([3, 1, 2].sort(function (a, b) { return slow(a) - b }).join(''), 'ab'.replace(/./g, function (c) { return slow(c) + '.' }), [1, 2].map(slow))",
    "123a.b.1,2",
  ],
  "in a long sort": [
    "for (var a = [], i = 0; i < 200; i++) a[i] = (i * 37) % 200; a.sort(function (x, y) { return slow(x - y) }); print(a[0], a[100], a[199])",
    "0100199",
  ],
  "in a borrowed method": [
    "function f() { Array.prototype.forEach.call(arguments, function (x) { print(slow(x)) }) } f(1, 2); print(3)",
    "123",
  ],
  "in a reviver": ["print(JSON.stringify(JSON.parse('[1,2]', function (k, v) { return slow(v) })))", "[1,2]"],
  "in order": [
    "var n = 1; function f() { print('in'); n = 5; return slow(2) } print(1, n + f(), 3); n += f(); print(n)",
    "in133in7",
  ],
  "in an executed file": [
    "print(typeof later); function f() { atp.execute('part.inc') } f(); print(made, later())",
    "undefinedp4L",
  ],
});

testScripts("newer syntax", {
  "a with's body declares the name of its object": ["var o = { x: 1 }; with (o) { let o = 2; print(x, o) }", "12"],
  "a function in a catch, named as the error": [
    "var f = 1; try { throw 2 } catch (f) { { function f() {} } print(f) } print(typeof f)",
    "2function",
  ],
  "an optional chain ends whole": ["var a; print(a?.b.c.d(), 'x'?.length, a?.[slow(1)].e)", "undefined1undefined"],
  "a class": [
    "class A { n = 1; get() { return slow(this.n) } } class B extends A { get() { return super.get() + 1 } } print(new B().get())",
    "2",
  ],
  "eval in strict code is strict": [
    "(function () { 'use strict'; try { eval('with ({});') } catch (e) { print(e.name) } })()",
    "SyntaxError",
  ],
  "an eval's var cannot take the name of a let": [
    "let a; try { eval('var a') } catch (e) { print(e.name) } try { throw 1 } catch (b) { eval('var b = 2'); print(b) }",
    "SyntaxError2",
  ],
  "the value of an eval, through finally, catch and for-of": [
    "print(eval('try { 1 } finally { 2 }'), eval('try { 3; throw 0 } catch (e) {}'), eval('4; for (var x of []);'))",
    "1undefinedundefined",
  ],
  "a shorthand __proto__ is a property": [
    "(function (__proto__) { var o = { __proto__, __proto__ }; print(Object.keys(o), o.length) })([1])",
    "__proto__undefined",
  ],
  "a write to a tag's strings fails silently": ["(function (s) { s.x = 1; print(s.x) })`a`", "undefined"],
  "unscopables that are no object hide nothing": [
    "var o = { length: 7 }; o[Symbol.unscopables] = 'text'; with (o) print(length)",
    "7",
  ],
  "a function is not named after __proto__ or a target in parentheses": [
    "var f; (f) = function () {}; print(f.name, '|', { __proto__: function () {} }.name)",
    "|",
  ],
  "a strict delete on a built-in throws": [
    "(function () { 'use strict'; try { delete Math.PI } catch (e) { print(e.name) } })()",
    "TypeError",
  ],
  "a strict write to a built-in throws": [
    "(function () { 'use strict'; try { Math.PI = 3 } catch (e) { print(e.name) } })()",
    "TypeError",
  ],
});

testScripts("print as writes", {
  "adds before it joins": ["var n = 1; print(n + 2 + 'a' + n + 2, n + (2 + 'b'))", "3a1212b"],
  "valueOf for +, toString for an argument": [
    "var o = { valueOf: function () { return 1 }, toString: function () { return 's' } }; print('a' + o, o, atp.escapeHTML(o))",
    "a1ss",
  ],
  "writes nothing if a part throws": ["try { print('a' + null.x) } catch (e) { print('b') }", "b"],
  "converts arguments last": ["var a = [1, 2]; print(a, '|', a.pop(), '|' + a + a.pop())", "|2|11"],
  "a destructuring argument": ["function f(x, y) { return y } var a, b; print(f({ b: 0 }, ([a, b] = [1, 2])))", "1,2"],
});
