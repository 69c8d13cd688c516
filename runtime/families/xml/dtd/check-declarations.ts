import { isName, isNameToken } from "../names.ts";
import type { AttributeRule, Dtd } from "./dtd.ts";

/** The validity constraints that can only be judged once the whole DTD is read. */
export function checkDeclarations(dtd: Dtd): void {
  for (const { notation, place } of dtd.entities.values()) {
    if (notation && !dtd.notations.has(notation)) dtd.object(`the notation ${notation} is not declared`, place);
  }
  for (const [element, rules] of dtd.attributes) {
    const types = new Set<string>();
    for (const rule of rules.values()) {
      const { name, type, value, choices, place } = rule;
      const object = (reason: string): void => dtd.object(`the attribute ${name} of <${element}> ${reason}`, place);
      if (types.has(type) && (type === "ID" || type === "NOTATION")) object(`is its second of type ${type}`);
      types.add(type);
      if (type === "ID" && value !== undefined) object("is an ID, and cannot have a default");
      const wanted = value === undefined ? undefined : formWanted(rule, value);
      if (wanted) object(`has a default that is not ${wanted}`);
      if (type !== "NOTATION") continue;
      if (dtd.elements.get(element)?.content.kind === "empty")
        object("is a NOTATION, which an EMPTY element cannot have");
      for (const choice of choices!) if (!dtd.notations.has(choice)) object(`lists ${choice}, an undeclared notation`);
    }
  }
}

/** What a value of this type must look like, if `value` does not. */
export function formWanted({ type, choices }: AttributeRule, value: string): string | undefined {
  if (choices) return choices.has(value) ? undefined : `one of ${[...choices].join(", ")}`;
  if (type === "CDATA") return undefined;
  const [fits, noun] = type.startsWith("NMTOKEN") ? [isNameToken, "name token"] : [isName, "name"];
  if (type.endsWith("S")) return value.split(" ").every(fits) ? undefined : `a list of ${noun}s`;
  return fits(value) ? undefined : `a ${noun}`;
}
