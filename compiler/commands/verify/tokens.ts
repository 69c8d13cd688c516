// A body as a list of the small things that are compared, each with its place in the text.
import jsTokens from "js-tokens";
import { type DefaultTreeAdapterTypes as Html, parse } from "parse5";
import { applyMasks, MASKED, type Masks, splitByMasks } from "./masks.ts";

export interface Token {
  /** Equal keys are the same to a browser. */
  key: string;
  /** UTF-16 offsets. */
  start: number;
  end: number;
  /** What the masks hid. */
  masked?: string[];
  /** The hidden field whose value this is. */
  field?: string;
}

const BLOCK =
  /^(html|head|body|title|meta|link|base|p|div|center|h[1-6]|[uod]l|li|d[td]|dir|menu|table|caption|col(group)?|t([rdh]|head|body|foot)|form|fieldset|legend|opt(ion|group)|[bh]r|pre|blockquote|address|frame(set)?|header|footer|main|nav|section|article|aside)$/;
const KEEPS_BLANKS = /^(pre|textarea|listing|xmp|plaintext)$/;
const WORDS = /[ \t\r\n\f]+|[^ \t\r\n\f]+/g;
const ESCAPE = /\\(?:x([\da-f]{2})|u([\da-f]{4})|([^]))/gi;
const CONTROLS: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f", v: "\v", "\n": "" };

/** Every character counts. */
export function readText(text: string, masks: Masks): Token[] {
  let at = 0;
  return splitByMasks(text, masks).flatMap((piece, i) =>
    (i % 2 === 0 ? (piece.match(/\w+|[^]/gu) ?? []) : [piece]).map((key): Token => {
      const place = { start: at, end: (at += key.length) };
      return i % 2 === 0 ? { key, ...place } : { key: MASKED, masked: [key], ...place };
    }),
  );
}

/** The same, but between tags a quote or `>` is the same as its entity. */
export function readXml(text: string, masks: Masks): Token[] {
  const tokens: Token[] = [];
  let isInTag = false;
  for (const token of readText(text, masks)) {
    tokens.push(token);
    if (token.key === "<" || token.key === ">") isInTag = token.key === "<";
    if (token.key !== ";" || isInTag) continue;
    const first = tokens.length - (tokens.at(-2)?.key === "39" ? 4 : 3);
    const entity = first < 0 ? "" : text.slice(tokens[first].start, token.end);
    const key = /^&(#39|apos);$/.test(entity) ? "'" : entity === "&quot;" ? '"' : entity === "&gt;" ? ">" : "";
    if (key) tokens.splice(first, 4, { key, start: tokens[first].start, end: token.end });
  }
  return tokens;
}

/**
 * The tree that a browser builds. What it does not show or act on is left out: comments, the spelling of tags and
 * entities, the order of attributes, blanks that collapse, and the escapes in the strings of client script.
 */
export function readHtml(html: string, masks: Masks): Token[] {
  const document = parse(html, { sourceCodeLocationInfo: true, scriptingEnabled: false });
  const tokens: Token[] = [{ key: `<!${document.mode}`, start: 0, end: 0 }];
  let isAtEdge = true;
  let at = 0;

  function add(key: string, start = at, end = start, more?: Partial<Token>): void {
    tokens.push({ key, start, end, ...more });
    at = end;
  }

  function addTag(key: string, name: string, place: { startOffset: number; endOffset: number } | undefined): void {
    const isBlock = BLOCK.test(name);
    if (isBlock && tokens.at(-1)!.key === " ") tokens.pop();
    if (isBlock || !/^(script|style|noscript)$/.test(name)) isAtEdge = isBlock;
    add(key, place?.startOffset, place?.endOffset);
  }

  function addText({ value, sourceCodeLocation: place }: Html.TextNode, parent: string, keepsBlanks: boolean): void {
    const from = place?.startOffset ?? at;
    const source = html.slice(from, place?.endOffset ?? from);
    let cursor = 0;
    // Entities make the source differ from the text. A word that has one is taken to run to the next blank.
    const addWord = (key: string, written: string, masked?: string[]): void => {
      const found = source.slice(cursor, cursor + written.length + 16).indexOf(written);
      const start = cursor + Math.max(found, 0);
      cursor =
        found >= 0 ? start + written.length : start + source.slice(start, start + written.length * 10).search(/\s|$/);
      if (key) add(key, from + start, from + cursor, { masked });
    };
    if (parent === "script") {
      for (const { key, written, masked } of readScript(value, masks)) addWord(key, written, masked);
      return;
    }
    const isShown = parent !== "style";
    for (const [i, piece] of splitByMasks(value, masks).entries()) {
      for (const word of i % 2 === 0 ? (piece.match(WORDS) ?? []) : [piece]) {
        const collapses = i % 2 === 0 && !keepsBlanks && /^[ \t\r\n\f]/.test(word);
        if (collapses) addWord(isAtEdge || !isShown ? "" : " ", word);
        else addWord(i % 2 === 0 ? `"${word}` : MASKED, word, i % 2 === 0 ? undefined : [word]);
        if (isShown) isAtEdge = collapses;
      }
    }
  }

  function open({ tagName, attrs, sourceCodeLocation: place }: Html.Element): void {
    const start = place?.startTag?.startOffset ?? at;
    addTag(`<${tagName}`, tagName, { startOffset: start, endOffset: place ? start + 1 + tagName.length : start });
    const own = Object.fromEntries(attrs.map(({ name, value }) => [name, value]));
    for (const { name, value } of attrs.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
      const isValue = name === "value" && tagName === "input";
      const isScript = name.startsWith("on") || /^\s*javascript:/i.test(value);
      const masked = isValue && masks.fields.includes(own.name) ? [value] : undefined;
      const key = masked
        ? MASKED
        : isScript
          ? readScript(value, masks)
              .map((part) => part.key)
              .filter(Boolean)
              .join(" ")
          : applyMasks(value, masks);
      add(`@${name}=${key}`, place?.attrs?.[name]?.startOffset, place?.attrs?.[name]?.endOffset, {
        masked: masked ?? splitByMasks(value, masks).filter((_, i) => i % 2 === 1),
        field: isValue && /^hidden$/i.test(own.type) ? own.name : undefined,
      });
    }
    at = place?.startTag?.endOffset ?? at;
  }

  // Unclosed tags nest thousands deep in old pages, which is too deep for recursion.
  const pending: { node: Html.ChildNode; isClosing?: boolean; keepsBlanks: boolean }[] = [];
  const descend = ({ childNodes }: Html.ParentNode, keepsBlanks: boolean): void => {
    for (const node of childNodes.toReversed()) pending.push({ node, keepsBlanks });
  };
  descend(document, false);
  for (let next; (next = pending.pop());) {
    const { node, isClosing, keepsBlanks } = next;
    if ("value" in node) addText(node, node.parentNode!.nodeName, keepsBlanks);
    else if (!("tagName" in node) || isSwitch(node)) continue;
    else if (isClosing) addTag(`</${node.tagName}`, node.tagName, node.sourceCodeLocation?.endTag);
    else {
      open(node);
      pending.push({ ...next, isClosing: true });
      descend("content" in node ? node.content : node, keepsBlanks || KEEPS_BLANKS.test(node.tagName));
    }
  }
  return tokens;
}

/** We take this tag out, and ATP may not have. */
function isSwitch({ tagName, attrs }: Html.Element): boolean {
  return tagName === "meta" && attrs.some(({ value }) => /^ATP_DISABLE_BACKQUOTE$/i.test(value));
}

/** Blanks and comments have no key. */
function readScript(script: string, masks: Masks): { key: string; written: string; masked: string[] }[] {
  return [...jsTokens(script)].map(({ type, value }) => {
    const text = type === "StringLiteral" ? `"${unescapeString(value.slice(1, -1))}"` : value;
    const masked = splitByMasks(text, masks).filter((_, i) => i % 2 === 1);
    return {
      key: /WhiteSpace|Comment|LineTerminator/.test(type) ? "" : applyMasks(text, masks),
      written: value,
      masked,
    };
  });
}

function unescapeString(text: string): string {
  return text.replace(ESCAPE, (_, byte, unit, other) =>
    other ? (CONTROLS[other] ?? other) : String.fromCharCode(Number.parseInt(byte ?? unit, 16)),
  );
}
