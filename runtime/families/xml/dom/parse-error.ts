import type { Dynamic } from "../../../support/dynamic.ts";
import type { XmlFault } from "../read/fault.ts";

export class XMLDOMParseError {
  readonly #fault: XmlFault | undefined;

  constructor(fault: XmlFault | undefined) {
    this.#fault = fault;
  }

  get [Symbol.toStringTag](): string {
    return "XMLDOMParseError";
  }

  get errorCode(): number {
    return this.#fault?.code ?? 0;
  }

  get reason(): string {
    return this.#fault?.message ?? "";
  }

  get line(): number {
    return this.#fault?.line ?? -1;
  }

  get linepos(): number {
    return this.#fault?.column ?? -1;
  }

  get url(): Dynamic {
    return this.#fault?.url ?? null;
  }
}
