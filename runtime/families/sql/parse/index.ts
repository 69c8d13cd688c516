export { parseScript, type ScriptStatement } from "./script.ts";
export { parseConditionText, parseStatement } from "./statement.ts";
