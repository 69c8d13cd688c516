import { strayBracket, unclosedBracket } from "../../diagnostics/catalogue/mistakes.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source-file.ts";
import { LIBRARY_MARK, RUN_MARK } from "./assemble.ts";
import type { ParserFault } from "./babel.ts";
import type { Script } from "./script.ts";
import { isClosing, isOpening, type Token, tokenize } from "./tokens.ts";

const PAIRS = ["{}", "()", "[]"];
/** These cannot stand in a block that should have ended before them. */
const AFTER_BLOCK = /^(else|catch|finally|case|default|[)\]])$/;

/** Finds the bracket without a partner, if that is why the parser stopped. */
export function explainBrackets(script: Script, { offset, code, reason }: ParserFault): Diagnostic | undefined {
  if (code.startsWith("Unterminated")) return undefined;
  const tokens = tokenize(script.text);
  const at = tokens.findLastIndex(({ start }) => start < offset) + 1;
  const stop: Token | undefined = tokens[at];
  const spanOf = ({ start }: Token): Span => script.spanOf(start, start + 1);
  const pairOf = ({ value }: Token): string => PAIRS.find((pair) => pair.includes(value))!;
  const open = tokens.slice(0, at).filter((token) => isOpening(token) && (token.partner ?? Infinity) >= at);
  const inner = open.at(-1);
  const isUnclosed = ({ partner }: Token): boolean => partner === undefined;
  const stillOpenAt = stop && spanOf(stop);

  if (inner && inner.value !== "{" && isUnclosed(inner))
    return unclosedBracket(spanOf(inner), pairOf(inner), undefined, stillOpenAt);
  const brace = open.findLast((token) => token.value === "{" && isUnclosed(token));
  if (brace && inner?.value === "{" && (!stop || AFTER_BLOCK.test(stop.value) || reason.endsWith('expected ","'))) {
    const robbed = findRobbed(script, tokens, tokens.indexOf(inner), at);
    return robbed
      ? unclosedBracket(spanOf(robbed), "{}", spanOf(tokens[robbed.partner!]))
      : unclosedBracket(spanOf(inner), "{}", undefined, stillOpenAt);
  }
  const isStray = stop?.start === offset && isClosing(stop) && !tokens.some(({ partner }) => partner === at);
  return isStray ? strayBracket(spanOf(stop), pairOf(stop)) : undefined;
}

/**
 * Where an inner } is missing, each later one closes the brace before its own, and the outermost is left open.
 * So this looks for the first } that by its layout fits a brace further out, and not the one that it closes.
 */
function findRobbed(script: Script, tokens: readonly Token[], from: number, to: number): Token | undefined {
  const open: Token[] = [];
  const suspects: Token[] = [];
  for (let i = from; i < to; i++) {
    const { value, start } = tokens[i];
    const isOurs = [RUN_MARK, LIBRARY_MARK].some((mark) => script.text.startsWith(mark, start + 1));
    if (value === "{" && isOurs) i = tokens[i].partner ?? i;
    else if (value === "{") open.push(tokens[i]);
    else if (value === "}" && open.length > 1) {
      const closed = open.pop()!;
      const [own, closing] = [layoutOf(script, closed), layoutOf(script, tokens[i])];
      const outer = layoutOf(script, open.at(-1)!);
      const isLinedUp = closing.isFirst && closing.indent < own.indent && closing.indent === outer.indent;
      const isOuters = closing.file === outer.file && (closing.file !== own.file || isLinedUp);
      // Had the brace round it closed properly, the layout was merely untidy.
      if (isOuters) suspects.push(closed);
      else while (suspects.length > 0 && suspects.at(-1)!.start > closed.start) suspects.pop();
    }
  }
  return suspects[0];
}

function layoutOf(script: Script, token: Token): { file: string; indent: number; isFirst: boolean } {
  const { file, start } = script.spanOf(token.start);
  const before = file.text.slice(start - file.positionOf(start).column + 1, start);
  const indent = /^\s*/.exec(before)![0].replaceAll("\t", "    ").length;
  return { file: file.name, indent, isFirst: /^\s*(<server\s*>\s*)?$/i.test(before) };
}
