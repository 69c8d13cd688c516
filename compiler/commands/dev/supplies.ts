import { families } from "../../families/index.ts";
import { suppliesOf } from "../../families/supplies.ts";
import type { Site } from "../../site/site.ts";
import { Inputs } from "./inputs.ts";

/** What every family takes from the site to run. A family may look at many files, few of which change the result. */
export class Supplies {
  readonly generated: ReturnType<typeof suppliesOf>;
  readonly #site: Site;
  #inputs: Inputs;
  #isOutOfDate = false;

  constructor(site: Site) {
    this.#site = site;
    this.#inputs = new Inputs(site);
    this.generated = suppliesOf(this.#inputs.site, families);
  }

  isOutOfDate(): boolean {
    if (!this.#isOutOfDate && (this.#inputs.isEdited() || this.#inputs.findsOtherFiles())) {
      this.#inputs = new Inputs(this.#site);
      this.#isOutOfDate = JSON.stringify(suppliesOf(this.#inputs.site, families)) !== JSON.stringify(this.generated);
    }
    return this.#isOutOfDate;
  }
}
