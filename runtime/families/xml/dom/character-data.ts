import type { Dynamic } from "../../../support/dynamic.ts";
import { INDEX_SIZE_ERR, NODE_CDATA_SECTION, NODE_COMMENT, NODE_TEXT } from "../constants.ts";
import { domError } from "../errors.ts";
import { escapeText } from "../serialize.ts";
import { DataNode } from "./data-node.ts";
import { attach, checkWritable } from "./mutate.ts";
import { COPY, MARKUP, NEXT, type Owner, OWNER, PARENT } from "./slots.ts";

export abstract class XMLDOMCharacterData extends DataNode {
  [COPY](owner: Owner): this {
    return Reflect.construct(this.constructor, [owner, this.data]);
  }

  get length(): number {
    return this.data.length;
  }

  substringData(offset?: unknown, count?: unknown): string {
    return this.data.slice(...toRange(this, offset, count, "substringData"));
  }

  appendData(text?: unknown): void {
    checkWritable(this, "appendData");
    this.data += String(text);
  }

  insertData(offset?: unknown, text?: unknown): void {
    this.#splice(offset, 0, text, "insertData");
  }

  deleteData(offset?: unknown, count?: unknown): void {
    this.#splice(offset, count, "", "deleteData");
  }

  replaceData(offset?: unknown, count?: unknown, text?: unknown): void {
    this.#splice(offset, count, text, "replaceData");
  }

  #splice(offset: unknown, count: unknown, text: unknown, method: string): void {
    checkWritable(this, method);
    const [start, end] = toRange(this, offset, count, method);
    this.data = this.data.slice(0, start) + String(text) + this.data.slice(end);
  }
}

function toRange({ length }: XMLDOMCharacterData, offset: unknown, count: unknown, method: string): [number, number] {
  const [start, size] = [offset, count].map((value) => Math.trunc(Number(value)) || 0);
  if (start < 0 || start > length)
    throw domError(method, INDEX_SIZE_ERR, `the offset ${start} is not in 0 to ${length}`);
  if (size < 0) throw domError(method, INDEX_SIZE_ERR, `the count ${size} is negative`);
  return [start, start + size];
}

export class XMLDOMText extends XMLDOMCharacterData {
  override [MARKUP](): string {
    return escapeText(this.data);
  }

  get nodeType(): number {
    return NODE_TEXT;
  }

  get nodeName(): string {
    return "#text";
  }

  splitText(offset?: unknown): Dynamic {
    checkWritable(this, "splitText");
    const [start] = toRange(this, offset, 0, "splitText");
    const tail = this[COPY](this[OWNER]);
    tail.data = this.data.slice(start);
    this.data = this.data.slice(0, start);
    if (this[PARENT]) attach(this[PARENT], tail, this[NEXT]);
    return tail;
  }
}

export class XMLDOMCDATASection extends XMLDOMText {
  /** What a section cannot hold goes between two sections. */
  override [MARKUP](): string {
    return `<![CDATA[${this.data.replaceAll("]]>", "]]]]><![CDATA[>").replaceAll("\r", "]]>&#13;<![CDATA[")}]]>`;
  }

  override get nodeType(): number {
    return NODE_CDATA_SECTION;
  }

  override get nodeName(): string {
    return "#cdata-section";
  }
}

export class XMLDOMComment extends XMLDOMCharacterData {
  /** A comment has no escapes, so a blank keeps its data from ending it. */
  override [MARKUP](): string {
    return `<!--${this.data.replace(/-(?=-|$)/g, "- ")}-->`;
  }

  get nodeType(): number {
    return NODE_COMMENT;
  }

  get nodeName(): string {
    return "#comment";
  }
}
