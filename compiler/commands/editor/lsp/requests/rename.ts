import { isValidIdentifier } from "@babel/types";
import { LSPErrorCodes, type Range, ResponseError, type WorkspaceEdit } from "vscode-languageserver";
import { formatPosition } from "../../../../diagnostics/source-file.ts";
import { patternOf } from "../../../../page/analyze/scope/code-shape.ts";
import type { Scope, Scopes } from "../../../../page/analyze/scope/model.ts";
import { providerOf } from "../../../../page/analyze/storage.ts";
import type { Cursor } from "../cursor/cursor.ts";
import { rangeOf } from "../positions.ts";
import { findUses, listPlaces, type Use } from "./references.ts";

export function prepareRename({ spot, word, draft, site, file }: Cursor): Range {
  if (spot.kind !== "name" || word.text === "") refuse("Only a variable or a function can be renamed.");
  if (!draft?.isOwn(word.text, word.start) && providerOf(word.text, site))
    refuse(`${word.text} is given to every page, and cannot be renamed from one.`);
  return rangeOf(file.span(word.start, word.end));
}

/** It refuses wherever a page could come to mean something else. */
export function rename(cursor: Cursor, name: string): WorkspaceEdit {
  const old = cursor.word.text;
  prepareRename(cursor);
  if (!isValidIdentifier(name) || name === "arguments") refuse(`${name} cannot be the name of a variable.`);
  const uses = findUses(cursor);
  if (uses.broken.length > 0) refuse(`${uses.broken[0]} has errors, so not every use of ${old} can be found.`);
  if (uses.all.length === 0) refuse("Only a variable or a function can be renamed.");
  if (name === old) return {};
  for (const use of uses.all) {
    const at = formatPosition(use.span);
    if (providerOf(name, cursor.site) || isTaken(name, use)) refuse(`${name} already means something at ${at}.`);
    if (isReachedByName(use)) refuse(`${old} may be reached by eval, with or the global object, at ${at}.`);
  }
  const edits = listPlaces(uses).map(({ span, node, scopes }) => {
    const isShorthand = [node, scopes.parents.get(node)!].some((each) => {
      const parent = scopes.parents.get(each);
      return parent?.type === "ObjectProperty" && parent.shorthand && parent.key.start === node.start;
    });
    return { span, text: isShorthand ? `${old}: ${name}` : name };
  });
  return cursor.open.toWorkspaceEdit(edits);
}

/** Whether the use would find another variable of that name, or would hide one from script that needs it. */
function isTaken(name: string, { node, binding, scopes }: Use): boolean {
  for (const scope of scopesAround(node, scopes)) {
    if (scope.bindings.has(name)) return true;
    if (scope === binding.scope) break;
  }
  const outer = [...scopesAround(binding.scope.node, scopes)].flatMap((scope) => scope.bindings.get(name) ?? []);
  return outer.some(({ references }) =>
    references.some((reference) => [...scopesAround(reference.node, scopes)].includes(binding.scope)),
  );
}

function* scopesAround(node: Scope["node"], scopes: Scopes): Generator<Scope> {
  let at: Scope["node"] | undefined = node;
  while (at && !scopes.opened.has(at)) at = scopes.parents.get(at);
  for (
    let scope = (at && scopes.opened.get(at)) || (scopes.top.scope as Scope | undefined);
    scope;
    scope = scope.parent
  )
    yield scope;
}

function isReachedByName({ span, node, binding, scopes }: Use): boolean {
  const isSpeltOut = span.file.text.slice(span.start, span.end) === binding.name;
  const mayHoldGlobal = scopes.namesGlobalObject || [...scopes.frames.values()].some(({ usesThis }) => usesThis);
  const isProperty = binding.scope.kind === "global" && mayHoldGlobal && scopes.keys.has(binding.name);
  const isInWith = (scopes.references.get(node)?.withs.length ?? 0) > 0 && scopes.keys.has(binding.name);
  const isComputed = [...scopes.computedNames.values()].some((each) => patternOf(each.node.name).test(binding.name));
  return !isSpeltOut || isComputed || isProperty || isInWith;
}

function refuse(reason: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, reason);
}
