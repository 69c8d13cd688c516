import type { Plan } from "../field.ts";
import { jsonName } from "./json.ts";

/** JSON keys by field, such as `{ "owner.account": "accounts" }`. */
export type Renames = Record<string, string>;

/** The JSON keys of one layout: an operation's own, else an annotation's, else the name in camel case. */
export class JsonKeys {
  readonly #renamed = new Map<Plan | undefined, string>();

  constructor(root: Plan, renames: Renames = {}) {
    for (const [field, key] of Object.entries(renames)) this.#renamed.set(plansTo(root, field)?.at(-1), key);
  }

  /** Undefined for a hidden field. */
  of(plan: Plan): string | undefined {
    const { hide, name = jsonName(plan.name) } = plan.item.json ?? {};
    return this.#renamed.get(plan) ?? (hide ? undefined : name);
  }

  /** Gives a key to a field that must have one. */
  reveal(plan: Plan): string {
    this.#renamed.set(plan, this.of(plan) ?? plan.name);
    return this.of(plan)!;
  }
}

/** The fields that lead to one such as `employee.employee-no`, and that one. Undefined if there is none. */
export function plansTo(root: Plan, field: string | undefined): Plan[] | undefined {
  const plans: Plan[] = [];
  for (const part of field?.split(".") ?? []) {
    const { members } = plans.at(-1) ?? root;
    const member =
      members.find(({ name }) => jsonName(name) === jsonName(part)) ??
      members.find(({ item }) => item.json?.name === part);
    if (!member) return undefined;
    plans.push(member);
  }
  return plans;
}
