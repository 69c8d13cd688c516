import type * as t from "@babel/types";
import type { Code } from "./code.ts";
import type { Emitter } from "./emitter.ts";
import { emitStatement } from "./statements.ts";

/** The lines of a list of statements that runs from `start` to `end`, with the author's comments and blank lines. */
export function emitStatements(
  e: Emitter,
  statements: readonly t.Node[],
  start: number,
  end: number,
  emit: (e: Emitter, node: t.Node) => Code | undefined = emitStatement,
): Code[] {
  const lines: Code[] = [];
  let at = start;
  let isAfterCode = false;
  const add = (code: Code, from: number, to: number, isComment: boolean): void => {
    const gap = e.source(at, from);
    if (isComment && isAfterCode && !/[\r\n]/.test(gap)) lines.push([lines.pop()!, " ", code]);
    else {
      // The edge of a block adds line breaks of its own.
      const isSpaced = lines.length > 0 && /\n[ \t\r]*\n/.test(gap) && e.frame.unit.script.slice(at, from).length === 1;
      if (isSpaced) lines.push("");
      lines.push(code);
    }
    at = to;
    isAfterCode = !isComment;
  };
  const addComments = (until: number): void => {
    for (const comment of commentsIn(e, at, until))
      add(e.copy(comment.start!, comment.end!), comment.start!, comment.end!, true);
  };
  for (const statement of statements) {
    const code = statement.type === "EmptyStatement" ? undefined : emit(e, statement);
    // A function that is dropped takes its comments along.
    if (code !== undefined || statement.type !== "FunctionDeclaration") addComments(statement.start!);
    if (code !== undefined) add(code, statement.start!, statement.end!, false);
    at = statement.end!;
  }
  addComments(end);
  return lines;
}

export function commentsBetween(e: Emitter, start: number, end: number): Code[] {
  return commentsIn(e, start, end).map((comment) => e.copy(comment.start!, comment.end!));
}

function commentsIn(e: Emitter, start: number, end: number): readonly t.Comment[] {
  const { comments } = e.frame.unit;
  if (comments.length === 0) return comments;
  const firstFrom = (offset: number): number => {
    let low = 0;
    for (let high = comments.length; low < high;) {
      const middle = (low + high) >> 1;
      if (comments[middle].start! < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return comments.slice(firstFrom(start), firstFrom(end));
}
