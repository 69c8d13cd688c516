import { isBlank } from "../names.ts";
import { invalid, type Place } from "../read/fault.ts";
import { formWanted } from "./check-declarations.ts";
import { ModelState } from "./content-model.ts";
import type { AttributeRule, Dtd, ElementRule } from "./dtd.ts";

interface OpenElement {
  name: string;
  rule: ElementRule;
  place: Place;
  state: ModelState | undefined;
}

/** Is told of a document's content in order, and throws at the first thing that its DTD does not allow. */
export class Validator {
  readonly #dtd: Dtd;
  readonly #open: OpenElement[] = [];
  readonly #models = new Map<ElementRule, ModelState>();
  readonly #ids = new Set<string>();
  readonly #idReferences = new Map<string, Place>();

  constructor(dtd: Dtd) {
    this.#dtd = dtd;
  }

  openElement(name: string, place: Place): void {
    const dtd = this.#dtd;
    const parent = this.#open.at(-1);
    if (dtd.name === undefined) throw invalid("the document has no DOCTYPE to be validated against", place);
    if (!parent && name !== dtd.name)
      throw invalid(`the DOCTYPE wants <${dtd.name}> as the root, not <${name}>`, place);
    const rule = dtd.elements.get(name);
    if (!rule) throw invalid(`the element <${name}> is not declared`, place);
    if (parent) admitChild(parent, name, place);
    if (rule.content.kind === "children" && !this.#models.has(rule))
      this.#models.set(
        rule,
        ModelState.start(rule.content.particle, (bytes) => dtd.options.budget.spend(bytes, rule.place)),
      );
    this.#open.push({ name, rule, place, state: this.#models.get(rule) });
  }

  closeElement(): void {
    const { name, state, place } = this.#open.pop()!;
    if (state && !state.canEnd) throw invalid(`<${name}> ends too soon: expected ${describe(state)}`, place);
    if (this.#open.length > 0) return;
    for (const [id, where] of this.#idReferences) {
      if (!this.#ids.has(id)) throw invalid(`no element has the ID "${id}"`, where);
    }
  }

  /** An attribute that the open element has. `uncollapsed` is its value as it would be without its declaration. */
  checkGiven(name: string, rule: AttributeRule | undefined, value: string, uncollapsed: string): void {
    if (!rule) throw this.#attributeFault(name, "is not declared");
    if (rule.presence === "#FIXED" && value !== rule.value) throw this.#attributeFault(name, `must be "${rule.value}"`);
    if (value !== uncollapsed && rule.isExternal && this.#dtd.isStandalone)
      throw this.#attributeFault(name, "is normalised by a declaration outside a standalone document");
    this.#checkValue(rule, value);
  }

  /** A declared attribute that the open element lacks. */
  checkOmitted(rule: AttributeRule): void {
    if (rule.presence === "#REQUIRED") throw this.#attributeFault(rule.name, "is required");
    if (rule.value === undefined) return;
    if (rule.isExternal && this.#dtd.isStandalone)
      throw this.#attributeFault(rule.name, "has its default from outside a standalone document");
    this.#checkValue(rule, rule.value);
  }

  /** Tells whether the text is ignorable: blanks, where only elements can stand. */
  checkText(text: string, isLiteral: boolean, place: Place): boolean {
    this.checkNotEmpty(place);
    const { name, rule, state } = this.#open.at(-1)!;
    if (!state) return false;
    if (!isLiteral || !isBlank(text)) throw invalid(`<${name}> can hold elements, but no text`, place);
    if (rule.isExternal && this.#dtd.isStandalone)
      throw invalid(`the blanks in <${name}> are ignorable by a declaration outside a standalone document`, place);
    return true;
  }

  checkNotEmpty(place: Place): void {
    const { name, rule } = this.#open.at(-1)!;
    if (rule.content.kind === "empty") throw invalid(`<${name}> must be empty`, place);
  }

  #checkValue(rule: AttributeRule, value: string): void {
    const { name, type } = rule;
    const wanted = formWanted(rule, value);
    if (wanted) throw this.#attributeFault(name, `must be ${wanted}, not "${value}"`);
    if (type === "ID") {
      if (this.#ids.has(value)) throw this.#attributeFault(name, `repeats the ID "${value}"`);
      this.#ids.add(value);
    } else if (type.startsWith("IDREF")) {
      for (const id of value.split(" ")) this.#idReferences.set(id, this.#open.at(-1)!.place);
    } else if (type.startsWith("ENTIT")) {
      const unknown = value.split(" ").find((entity) => !this.#dtd.entities.get(entity)?.notation);
      if (unknown) throw this.#attributeFault(name, `names ${unknown}, which is no unparsed entity`);
    }
  }

  #attributeFault(attribute: string, reason: string): Error {
    const { name, place } = this.#open.at(-1)!;
    return invalid(`the attribute ${attribute} of <${name}> ${reason}`, place);
  }
}

function admitChild(parent: OpenElement, name: string, place: Place): void {
  const { content } = parent.rule;
  if (parent.state) {
    const next = parent.state.after(name);
    if (!next)
      throw invalid(`<${name}> cannot stand here in <${parent.name}>: expected ${describe(parent.state)}`, place);
    parent.state = next;
  } else if (content.kind === "empty" || (content.kind === "mixed" && !content.names.has(name))) {
    throw invalid(`<${parent.name}> cannot hold <${name}>`, place);
  }
}

function describe({ expected, canEnd }: ModelState): string {
  return [...expected.map((name) => `<${name}>`), ...(canEnd ? ["the end tag"] : [])].join(" or ");
}
