import { planOf } from "../../../../runtime/families/pathway/field.ts";
import { type Item, scriptName } from "../../../../runtime/families/pathway/layout.ts";
import type { Operation } from "../../../../runtime/families/pathway/lightwave/index.ts";
import { plansTo } from "../../../../runtime/families/pathway/lightwave/keys.ts";
import { wrongServerClass } from "../diagnostics.ts";
import type { Report } from "../../../diagnostics/diagnostic.ts";
import type { TargetName } from "../../../page/family.ts";
import { kindOf, ONE_KIND_HINT, usesSql } from "../../servers.ts";
import { spanOfSetting } from "../../../site/setting-span.ts";
import { closest } from "../../../site/closest.ts";
import type { Site } from "../../../site/site.ts";
import { checkDatabase } from "../../sql/check.ts";
import { listDictionaries, loadDictionary } from "../dictionaries.ts";
import { type ClassSettings, classesOf, codePageNamed } from "./settings.ts";

interface Fault {
  /** From the class's own settings to the key at fault. */
  path: (string | number)[];
  /** Completes "the server class X ...". */
  fault: string;
  hint: string;
}

const FIELD_HINT = "Write a field inside a group as group.field.";

export function checkServerClasses(site: Site, target: TargetName, report: Report): void {
  if (classesOf(site).some(({ settings }) => usesSql(site, settings))) checkDatabase(site, target, report);
  for (const { pathmon, name, settings } of classesOf(site)) {
    const faults = [...faultsOf(site, settings, report)];
    if (settings.program && target === "workers") {
      faults.push({
        path: ["program"],
        fault: "is a program, which a Worker cannot start",
        hint: "Make it a module, or put it behind a gateway.",
      });
    }
    for (const { path, fault, hint } of faults)
      report.add(wrongServerClass(spanOfSetting(site, ["pathway", pathmon, name, ...path]), name, fault, hint));
  }
}

/** Faults in the dictionary itself go to `report`. */
export function* faultsOf(site: Site, settings: ClassSettings, report: Report): Generator<Fault> {
  const { dictionary, gateway, operations, codePage } = settings;
  if (!kindOf(settings)) yield { path: [], fault: "must be of one kind", hint: ONE_KIND_HINT };
  if (codePageNamed(codePage) === null) {
    yield {
      path: ["codePage"],
      fault: `has the code page ${codePage}, which is no single-byte encoding`,
      hint: 'Name one such as "iso-8859-15" or "windows-1250".',
    };
  }
  const data = dictionary === undefined ? undefined : loadDictionary(site, dictionary, report);
  if (dictionary !== undefined && !data) {
    const hint = suggest(dictionary, listDictionaries(site), "Give a define or the path of DDL source.");
    yield { path: ["dictionary"], fault: `has the dictionary ${dictionary}, which is missing or has errors`, hint };
  }
  if (!gateway) return;
  if (!Object.hasOwn(site.config.lightwave, gateway)) {
    yield {
      path: ["gateway"],
      fault: `has the gateway ${gateway}, which is not described`,
      hint: 'Give its URL under "lightwave".',
    };
  }
  if (dictionary === undefined || !operations) {
    yield {
      path: [],
      fault: "has a gateway, which takes fields rather than bytes",
      hint: 'Give it a "dictionary" and "operations".',
    };
  } else if (data) {
    for (const [index, operation] of operations.entries())
      yield* faultsOfOperation(operation, ["operations", index], data.layouts);
  }
}

function* faultsOfOperation(operation: Operation, at: Fault["path"], layouts: Record<string, Item>): Generator<Fault> {
  const { path, request, body, replies, rename = {} } = operation;
  if (!path || !request || !replies?.every(({ layout }) => layout)) {
    yield {
      path: at,
      fault: "has an operation that is not complete",
      hint: 'Give it a "path", a "request" and "replies", each with a "layout".',
    };
    return;
  }
  const placeholders = [...path.matchAll(/\{([^}]*)\}/g)].map(([, field]) => field);
  const uses = [
    { path: at, layout: request, fields: [body, ...placeholders] },
    ...replies.map((reply, index) => ({
      path: [...at, "replies", index],
      layout: reply.layout,
      fields: [reply.body, ...Object.keys(reply.rename ?? {})],
    })),
  ];
  const has = (layout: string, field: string | undefined): boolean =>
    Object.hasOwn(layouts, scriptName(layout)) &&
    plansTo(planOf(layout, layouts[scriptName(layout)]), field) !== undefined;
  for (const { path, layout, fields } of uses) {
    if (!Object.hasOwn(layouts, scriptName(layout))) {
      const hint = suggest(scriptName(layout), Object.keys(layouts), "Name a DEF of its dictionary.");
      yield { path, fault: `names the layout ${layout}, which its dictionary lacks`, hint };
      continue;
    }
    for (const field of fields) {
      if (has(layout, field)) continue;
      yield {
        path,
        fault: `names the field ${field}, which ${layout} lacks`,
        hint: FIELD_HINT,
      };
    }
  }
  for (const field of Object.keys(rename)) {
    if (uses.some(({ layout }) => has(layout, field))) continue;
    yield {
      path: [...at, "rename", field],
      fault: `renames ${field}, which no layout of the operation has`,
      hint: FIELD_HINT,
    };
  }
}

function suggest(written: string, candidates: string[], otherwise: string): string {
  const meant = closest(written, candidates);
  return meant ? `Did you mean ${meant}?` : otherwise;
}
