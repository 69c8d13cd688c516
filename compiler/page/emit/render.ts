import { providerOf } from "../analyze/storage.ts";
import { resourceKey } from "../../../runtime/page/page.ts";
import { braces, type Code, call, joined, quote } from "./code.ts";
import { emitScopeEntry, emitUnitBody } from "./declarations.ts";
import type { Emitter } from "./emitter.ts";
import { functionName } from "./functions.ts";
import { providedValue } from "./provided.ts";
import { resourceModule } from "./resources.ts";
import { emitStatements } from "./statement-list.ts";

/** The page's one function. Its set-up is worked out last, from what its body turned out to use. */
export function emitRender(e: Emitter): Code {
  const { scopes, waits } = e.facts;
  const { program } = scopes.top.unit;
  const signature = (name: string, parameters: string, isAsync: boolean): string =>
    isAsync ? `async function ${name}(${parameters}): Promise<void> ` : `function ${name}(${parameters}): void `;

  const statements = emitStatements(e, program.body, 0, program.end!);
  const files = [...scopes.executed.values()].flatMap((frame): Code[] => [
    "",
    [signature(functionName(e, frame), "", waits.frames.has(frame)), braces(emitUnitBody(e, frame))],
  ]);
  const entry = emitScopeEntry(e, scopes.top.scope);
  const opening = [...emitSetUp(e), ...e.factories, ...entry];
  const body = [...opening, ...(opening.length > 0 ? [""] : []), ...statements, ...files];
  return [
    "export ",
    signature("render", `${e.local("page")}: ${e.runtimeType("Page")}`, waits.frames.has(scopes.top)),
    braces(body),
  ];
}

function emitSetUp(e: Emitter): Code[] {
  const { site, sharing, types } = e.facts;
  const page = e.local("page");
  const global = e.locals.has("global") ? [emitGlobalObject(e)] : [];
  const provided = [...e.provided].flatMap((binding): Code[] => {
    if (/^(built-in|runtime|constant)$/.test(providerOf(binding.name, site)!)) return [];
    const annotation = types.ofBinding(binding) === "dynamic" ? `: ${e.dynamic}` : "";
    return [[`const ${e.names.of(binding)}${annotation} = `, providedValue(e, binding.name), ";"]];
  });
  const lines: Code[] = [...emitResources(e), ...provided, ...global];
  if (e.locals.has("out")) lines.unshift(`const ${e.local("out")} = ${page}.out;`);
  if (e.realm) lines.push(`const ${e.realm} = new ${e.runtime("Realm")}(${page});`);
  if (e.locals.has("calls"))
    lines.push([
      `const ${e.local("calls")} = new `,
      call(e.runtime("Dispatcher"), String(sharing.readsMatches), e.realm),
      ";",
    ]);
  if (sharing.usesLegacy)
    lines.push([call(e.runtime("addLegacyMembers"), e.realm, global.length > 0 ? e.local("global") : undefined), ";"]);
  return lines;
}

function emitResources(e: Emitter): Code[] {
  const { resources } = e.facts.links;
  const kinds = [...new Set(resources.map(({ kind }) => kind))].map((kind) => {
    const entries = resources
      .filter((resource) => resource.kind === kind)
      .map((resource) => [resourceKey(resource.name), e.import(`#resources/${resourceModule(resource)}`, "default")]);
    return `${quote(kind)}: { ${[...new Map(entries as [string, string][])].map(([name, alias]) => `${quote(name)}: ${alias}`).join(", ")} }`;
  });
  return kinds.length > 0 ? [`${e.local("page")}.resources = { ${kinds.join(", ")} };`] : [];
}

function emitGlobalObject(e: Emitter): Code {
  const { site, scopes, links, sharing } = e.facts;
  const bindings = [...scopes.top.scope.bindings.values()];
  const named = bindings
    .map(({ name }) => name)
    .filter((name) => /^(constant|namespace)$/.test(providerOf(name, site) ?? ""));
  const names = new Set([
    "atp",
    "print",
    "println",
    "write",
    "ATPException",
    "eval",
    "uneval",
    ...site.globals.exports.keys(),
    ...links.constructors.map(({ namespace }) => namespace),
    ...named,
  ]);
  const provided = [...names].map((name): Code => [`${quote(name)}: `, providedValue(e, name)]);
  const declared = bindings.filter(({ kind }) => kind === "var").map(({ name }) => quote(name));
  const made = call(
    e.runtime("globalObject"),
    ["{ ", joined(provided), " }"],
    `[${declared.join(", ")}]`,
    sharing.usesLegacy ? "true" : undefined,
  );
  return [`const ${e.local("global")} = `, made, ";"];
}
