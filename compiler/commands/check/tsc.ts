import { execFile } from "node:child_process";
import { createRequire } from "node:module";
import path from "node:path";
import type { Span } from "../../diagnostics/source-file.ts";

export interface Finding {
  file: string;
  line: number;
  column: number;
  code: string;
  text: string;
}

export function findingsIn(printed: string): Finding[] {
  return [...printed.matchAll(/^(.+\.m?ts)\((\d+),(\d+)\): error TS(\d+): (.*)$/gm)].map(
    ([, file, line, column, code, text]) => ({ file, line: Number(line), column: Number(column), code, text }),
  );
}

export function runTsc(cwd: string): Promise<string> {
  const tsc = path.join(path.dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");
  return new Promise((resolve, reject) => {
    execFile(process.execPath, [tsc, "-p", ".", "--pretty", "false"], { cwd, maxBuffer: Infinity }, (error, stdout) => {
      if (error && !/\): error TS/.test(stdout)) reject(new Error(`tsc did not run: ${stdout}`, { cause: error }));
      else resolve(stdout);
    });
  });
}

/** A type with no name is spelt out in full, which tells a page's author nothing. */
export function reword(text: string, { file, start }: Span): [message: string, meant: string | undefined] {
  const [, statement, meant] = /^(.*?)\.?(?: Did you mean '(.*)'\?)?$/.exec(text)!;
  const [, member, type] = /^Property '(.*?)' does not exist on type '(.*)'$/.exec(statement) ?? [];
  if (!member) return [statement[0].toLowerCase() + statement.slice(1), meant];
  const name = /^(\w+)(?:$| &|(?<=^SQL)Of<)/.exec(type)?.[1];
  const written = /([\w$]+(?:\.[\w$]+)*)\.$/.exec(file.text.slice(Math.max(0, start - 80), start))?.[1];
  return [`${(name !== "Atp" && name) || (written ?? "this object")} has no member ${member}`, meant];
}
