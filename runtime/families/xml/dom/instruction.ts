import { NODE_PROCESSING_INSTRUCTION, NODE_XML_DECL } from "../constants.ts";
import type { Declaration } from "../read/syntax.ts";
import { DataNode } from "./data-node.ts";
import { XMLDOMNode } from "./node.ts";
import { COPY, MARKUP, type Owner } from "./slots.ts";

export class XMLDOMProcessingInstruction extends DataNode {
  readonly #target: string;

  constructor(owner: Owner, target: string, data: string) {
    super(owner, data);
    this.#target = target;
  }

  [COPY](owner: Owner): XMLDOMProcessingInstruction {
    return new XMLDOMProcessingInstruction(owner, this.#target, this.data);
  }

  /** An instruction has no escapes, so a blank keeps its data from ending it. */
  override [MARKUP](): string {
    return `<?${this.#target}${this.data && " "}${this.data.replaceAll("?>", "? >")}?>`;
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
