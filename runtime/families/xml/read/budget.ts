import type { Limits } from "../../../support/settings.ts";
import { FAULT, type Place, XmlFault } from "./fault.ts";

/** What a node that the DTD multiplies is charged besides its text, so that many tiny ones cannot fill the memory. */
export const NODE_BYTES = 32;

/** What one document may still use of the site's limits. */
export class Budget {
  readonly #limits: Pick<Limits, "xmlDepth" | "xmlEntityBytes">;
  #spent = 0;

  constructor(limits: Pick<Limits, "xmlDepth" | "xmlEntityBytes">) {
    this.#limits = limits;
  }

  get depth(): number {
    return this.#limits.xmlDepth;
  }

  checkDepth(depth: number, place: Place): void {
    if (depth > this.depth) throw this.tooDeep(place);
  }

  tooDeep(place?: Place): XmlFault {
    return new XmlFault(FAULT.limit, `the document nests more than ${this.depth} deep (limits.xmlDepth)`, place);
  }

  spend(bytes: number, place: Place): void {
    const limit = this.#limits.xmlEntityBytes;
    if ((this.#spent += bytes) <= limit) return;
    const reason = `the DTD and its entities expand to more than ${limit} bytes (limits.xmlEntityBytes)`;
    throw new XmlFault(FAULT.limit, reason, place);
  }
}
