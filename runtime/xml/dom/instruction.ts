import type { Dynamic } from "../../dynamic.ts";
import { NODE_PROCESSING_INSTRUCTION, NODE_XML_DECL } from "../constants.ts";
import type { Declaration } from "../read/syntax.ts";
import { checkWritable } from "./mutate.ts";
import { XMLDOMNode } from "./node.ts";
import { COPY, MARKUP, type Owner } from "./slots.ts";

export class XMLDOMProcessingInstruction extends XMLDOMNode {
  readonly #target: string;
  #data: string;

  constructor(owner: Owner, target: string, data: string) {
    super(owner);
    this.#target = target;
    this.#data = data;
  }

  [COPY](owner: Owner): XMLDOMProcessingInstruction {
    return new XMLDOMProcessingInstruction(owner, this.#target, this.#data);
  }

  /** An instruction has no escapes, so a blank keeps its data from ending it. */
  override [MARKUP](): string {
    return `<?${this.#target}${this.#data && " "}${this.#data.replaceAll("?>", "? >")}?>`;
  }

  get nodeType(): number {
    return NODE_PROCESSING_INSTRUCTION;
  }

  get nodeName(): string {
    return this.#target;
  }

  get target(): string {
    return this.#target;
  }

  get data(): string {
    return this.#data;
  }

  set data(value: unknown) {
    checkWritable(this, "data");
    this.#data = String(value);
  }

  override get nodeValue(): Dynamic {
    return this.#data;
  }

  override set nodeValue(value: unknown) {
    this.data = value;
  }
}

/** `<?xml ...?>`, which in ATP is a node of its own kind. */
export class XMLDecl extends XMLDOMNode {
  readonly #declaration: Omit<Declaration, "end">;

  constructor(owner: Owner, declaration: Omit<Declaration, "end">) {
    super(owner);
    this.#declaration = declaration;
  }

  [COPY](owner: Owner): XMLDecl {
    return new XMLDecl(owner, this.#declaration);
  }

  override [MARKUP](): string {
    const parts = (["version", "encoding", "standalone"] as const).map(
      (name) => this[name] && ` ${name}="${this[name]}"`,
    );
    return `<?xml${parts.join("")}?>`;
  }

  get nodeType(): number {
    return NODE_XML_DECL;
  }

  get nodeName(): string {
    return "#xmldecl";
  }

  get version(): string {
    return this.#declaration.version;
  }

  get encoding(): string {
    return this.#declaration.encoding;
  }

  get standalone(): string {
    return this.#declaration.standalone;
  }
}
