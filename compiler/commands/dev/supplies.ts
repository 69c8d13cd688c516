import { families, withFamilies } from "../../families/index.ts";
import { suppliesOf } from "../../families/supplies.ts";
import { compilePage } from "../../page/index.ts";
import { listEjected } from "../../site/ejected.ts";
import type { Site } from "../../site/site.ts";
import { Inputs } from "./inputs.ts";

/** What every family, and every ejected page, takes from the site to run. A family may look at many files, few of which change the result. */
export class Supplies {
  readonly generated: ReturnType<typeof generate>;
  readonly #site: Site;
  #inputs: Inputs;
  #isOutOfDate = false;

  constructor(site: Site) {
    this.#site = site;
    this.#inputs = new Inputs(site);
    this.generated = generate(this.#inputs.site);
  }

  isOutOfDate(): boolean {
    if (!this.#isOutOfDate && (this.#inputs.isEdited() || this.#inputs.findsOtherFiles())) {
      this.#inputs = new Inputs(this.#site);
      this.#isOutOfDate = JSON.stringify(generate(this.#inputs.site)) !== JSON.stringify(this.generated);
    }
    return this.#isOutOfDate;
  }
}

function generate(site: Site): ReturnType<typeof suppliesOf> & { imported: string[] } {
  const linked = withFamilies(site);
  const imported = listEjected(site).flatMap((name) => compilePage(linked, name.slice(0, -3)).output?.imports ?? []);
  return { ...suppliesOf(site, families), imported: [...new Set(imported)] };
}
