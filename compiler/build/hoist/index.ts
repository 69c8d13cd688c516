// Modules are written to be read, with their HTML in place. This step makes them fast, on their way to being run.
import type * as t from "@babel/types";
import MagicString from "magic-string";
import { fixed } from "../../../runtime/output/fixed.ts";
import { quote } from "../../page/emit/code.ts";
import type { SourceMap } from "../../page/emit/mappings.ts";
import { findTemplates, type Found, RUNTIME, SQL, type TemplateStatement } from "./find.ts";
import { followEdits } from "./follow-edits.ts";

export interface MappedModule {
  code: string;
  map: SourceMap;
}

/**
 * Turns each statement `` out.write`...`; `` into single writes, with its text encoded once, as the module loads.
 * The module may have been edited by hand: whatever is not certainly such a statement is left, and runs as it stands.
 * @example
 * out.write`<td>${name}</td>`;
 * // becomes
 * { const value$0 = (name); out.text(text$0); out.html(value$0); out.text(text$1); } // or `words`, for short text
 */
export function hoistText(module: MappedModule): MappedModule {
  const { code, map } = module;
  const found = /\.write`|\.column_value\[|= ?function\b/.test(code) ? findTemplates(code) : undefined;
  if (!found) return module;
  const edit = new Edit(code, found);
  edit.quicken(found);
  edit.keepYoung(found.methods);
  for (const statement of found.statements) edit.lower(statement);
  const source = edit.finish();
  return { code: source.toString(), map: { ...map, mappings: followEdits(source, map.mappings) } };
}

/** What to evaluate for one `${...}`, and the call that then writes it. */
interface Hole {
  /** The arguments of `method`. None if it writes fixed text. */
  values: t.Node[];
  method: string;
  text?: string;
  /** A function of the runtime that the first value goes through as it is evaluated. */
  through?: string;
  /** A function of the runtime that does what `method` does, and is quicker for most values. */
  shortcut?: string;
}

class Edit {
  readonly #source: MagicString;
  readonly #imports: Found["imports"];
  /** Ends each name of ours. The module has it nowhere before a digit. */
  #suffix = "$";
  readonly #texts = new Map<string, string>();
  readonly #needed = new Map<string, string>();

  constructor(code: string, { imports }: Found) {
    this.#source = new MagicString(code);
    this.#imports = imports;
    while (new RegExp(`[a-z]${this.#suffix.replaceAll("$", "\\$")}\\d`).test(code)) this.#suffix += "$";
  }

  /** As in any template, all values are evaluated before the first write. Each write keeps its place in the map. */
  lower({ node, out, template: { quasis, expressions } }: TemplateStatement): void {
    const source = this.#source;
    const front = quasis[0].start! - 1;
    let count = 0;
    source.update(node.start!, front, "{");
    source.update(front, front + 1, " ");
    quasis.forEach(({ start, end, value: { cooked } }, i) => {
      if (cooked) source.update(start!, end!, `${out}.${this.#writeText(cooked)}; `);
      else if (end! > start!) source.remove(start!, end!);
      if (i === expressions.length) return;
      const close = quasis[i + 1].start! - 1;
      const { values, method, text, through, shortcut } = this.#read(expressions[i]);
      const names = values.map(() => `value${this.#suffix}${count++}`);
      const call = shortcut ? `${this.#import(shortcut)}(${out}, ` : `${out}.${method}(`;
      source.update(close, close + 1, `${call}${text ?? names.join(", ")}); `);
      if (values.length === 0) return void source.remove(end!, close);
      let at = end!;
      // A comma list that goes through a function needs parentheses of its own.
      const [opening, closing] = through ? [`${through}((`, ")); "] : ["(", "); "];
      values.forEach((value, n) => {
        source.update(at, value.start!, n === 0 ? `const ${names[n]} = ${opening}` : `), ${names[n]} = (`);
        at = value.end!;
      });
      if (at < close) source.update(at, close, closing);
      else source.appendLeft(at, closing);
      source.move(end!, close, front);
    });
    source.update(quasis.at(-1)!.end!, node.end!, "}");
  }

  #read(node: t.Node): Hole {
    const plain = { values: [node], method: "html" };
    if (node.type !== "CallExpression" || node.callee.type !== "Identifier") return plain;
    const values = node.arguments;
    const [first] = values;
    if (!first || values.some(({ type }) => type === "SpreadElement")) return plain;
    switch (`${this.#imports.get(node.callee.name)}/${values.length}`) {
      case "raw/1":
        // A number is written faster than a string is made of it.
        return first.type === "BinaryExpression" && first.operator === "+" && isEmptyString(first.left)
          ? { values: [first.right], method: "print", through: this.#import("toPrimitive") }
          : { values, method: "print" };
      case "escaped/1":
        return { values, method: "escaped" };
      case "escaped/2":
        return {
          values,
          method: "value",
          shortcut: shortcutFor(this.#imports.get((values[1] as t.Identifier).name) ?? ""),
        };
      case "htmlOnly/1":
        return first.type === "StringLiteral"
          ? { values: [], method: "htmlOnly", text: this.#text(first.value) }
          : plain;
      default:
        return plain;
    }
  }

  #writeText(text: string): string {
    if (Buffer.byteLength(text) > 16) return `text(${this.#text(text)})`;
    const { length, w0, w1 } = fixed(text);
    return `words(${length}, ${[w0, w1].map((word) => (Object.is(word, -0) ? "-0" : word)).join(", ")}, ${quote(text)})`;
  }

  /** `rows.column_value[0]` need not make the row's array, and `await rows.next()` need not take a turn for each row. */
  quicken({ columns, steps }: Found): void {
    const source = this.#source;
    for (const { start, end, object, property } of columns) {
      source.appendRight(start!, `${this.#import("columnOf", SQL)}(`);
      source.update((object as t.MemberExpression).object.end!, property.start!, ", ");
      source.update(property.end!, end!, ")");
    }
    if (steps.length > 0) source.append(`\nvar step${this.#suffix}0;\n`);
    const step = `step${this.#suffix}0`;
    for (const { start, argument } of steps) {
      source.update(start!, argument.start!, `(typeof (${step} = `);
      source.appendLeft(argument.end!, `) === "boolean" ? ${step} : await ${step})`);
    }
  }

  /**
   * V8 makes the function of `a.b = function () {}` in its old space, taking it for a lasting one. A page makes it anew for
   * each request, and all of that request would then outlive the quick collections.
   */
  keepYoung(methods: readonly t.Node[]): void {
    for (const { start, end } of methods) this.#source.appendRight(start!, "(0, ").prependLeft(end!, ")");
  }

  #text(text: string): string {
    if (!this.#texts.has(text)) this.#texts.set(text, `text${this.#suffix}${this.#texts.size}`);
    return this.#texts.get(text)!;
  }

  #import(name: string, module = RUNTIME): string {
    this.#needed.set(name, module);
    return `${name}${this.#suffix}0`;
  }

  finish(): MagicString {
    const texts = [...this.#texts].map(([text, name]) => `const ${name} = ${this.#import("fixed")}(${quote(text)});\n`);
    const imports = [...this.#needed].map(
      ([name, module]) => `import { ${name} as ${name}${this.#suffix}0 } from ${quote(module)};
`,
    );
    return this.#source.prepend(imports.join("") + texts.join(""));
  }
}

function shortcutFor(escaper: string): string | undefined {
  if (/^as(Text|Url|UrlPart|ScriptString|StyleString)$/.test(escaper)) return "writeWords";
  return escaper === "asScript" || escaper === "asHandler" ? "writeCount" : undefined;
}

function isEmptyString(node: t.Node): boolean {
  return node.type === "StringLiteral" && node.value === "";
}
