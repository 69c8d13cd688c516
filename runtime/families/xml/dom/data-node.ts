import type { Dynamic } from "../../../support/dynamic.ts";
import { checkWritable } from "./mutate.ts";
import { XMLDOMNode } from "./node.ts";
import type { Owner } from "./slots.ts";

/** A text, a comment or an instruction: a node whose value is its `data`. */
export abstract class DataNode extends XMLDOMNode {
  #data: string;

  constructor(owner: Owner, data: string) {
    super(owner);
    this.#data = data;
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
