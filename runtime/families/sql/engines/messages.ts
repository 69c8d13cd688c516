import { Code, overflow } from "../errors.ts";

const MESSAGES: Record<number, string> = {
  [Code.SEVERAL_ROWS]: "a subquery gave several rows where one value is needed",
  [Code.DUPLICATE_KEY]: "a row with that key exists already",
  [Code.CONSTRAINT]: "the row does not satisfy a constraint",
  [Code.STRING_TOO_LONG]: "a value is too long for its type",
  [Code.DIVISION_BY_ZERO]: "division by zero",
  [Code.BAD_ARGUMENT]: "a function or an operator was given a value that it does not take",
  [Code.NOT_A_NUMBER]: "the text is not a number",
  [Code.NOT_NULL]: "a column that is NOT NULL was given NULL",
  [Code.INVALID_DATETIME]: "there is no such date or time",
};

/** The text of a fault that an engine finds, so that both say the same. */
export function explain(sqlcode: number, subject?: string): string {
  return (MESSAGES[sqlcode] ?? overflow().message) + (subject ? ` (${subject})` : "");
}
