// Declarations for the authors of services. They import nothing, so a site needs no node_modules to use them.
import path from "node:path";
import { type FieldDefinition, nativeTypeOf, type TypeName } from "../../../runtime/families/tuxedo/field-types.ts";
import type { View } from "../../../runtime/families/tuxedo/view.ts";
import { refreshDeclarations } from "../servers.ts";
import type { Site } from "../../site/site.ts";
import { isName } from "./lines.ts";

const MARK = "// Written by atpc from the site's field tables and view files, whenever they change.";

/** Keeps a `tuxedo.d.ts` beside each module of services, where editors find it. Nothing that runs needs it. */
export function refreshServiceTypes(site: Site, fields: readonly FieldDefinition[], views: readonly View[]): void {
  const modules = Object.values(site.config.tuxedo.services).flatMap(({ module }) => module ?? []);
  for (const folder of new Set(modules.map((module) => path.dirname(module)))) {
    refreshDeclarations(path.join(site.root, folder, "tuxedo.d.ts"), MARK, declareServiceTypes(fields, views));
  }
}

function declareServiceTypes(fields: readonly FieldDefinition[], views: readonly View[]): string {
  return `${MARK}

export interface Fields ${declareMembers(fields, "")}

export interface Views ${braces(
    views.map(({ name, members }) => `  ${name}: ${declareMembers(members, "  ")};\n`),
    "",
  )}

/** Each field that the caller set, with its occurrences. */
export type Request<T> = { [Name in keyof T]?: T[Name][] };

/** One occurrence of a field, or several. A number may be given in any form that keeps its digits. */
export type Reply<T> = { [Name in keyof T]?: Given<T[Name]> | readonly Given<T[Name]>[] };

type Given<T> = T extends number | bigint ? number | bigint | string : T;

export interface Call {
  /** The name under which the service was called. */
  readonly service: string;
  /** The view of the request, "" for FML. The reply is of the same, unless this is changed. */
  view: keyof Views | "";
  /** The page's user_return_code. */
  returnCode: number;
  /** Ends the call in TPESVCFAIL, so that the page's transaction can only roll back. Return its result. */
  fail<T>(this: void, reply: T, returnCode?: number): T;
  readonly sql: Sql;
  readonly hasTransaction: boolean;
  /** Aborts when the page has stopped waiting. */
  readonly signal: AbortSignal;
  readonly env: Readonly<Record<string, unknown>>;
}

export interface Sql {
  /** Runs a statement, in the page's transaction if it sent one. An SQL error is thrown, with its sqlcode. */
  run(
    text: string,
    ...values: (string | number | bigint | null)[]
  ): Promise<{ rows: (string | null)[][]; count: number }>;
}

/** For a view, name it: Service<Views["order"]>. */
export type Service<In = Fields, Out = In> = (
  request: Request<In>,
  call: Call,
) => Reply<Out> | void | Promise<Reply<Out> | void>;
`;
}

function declareMembers(members: readonly { name: string; type: TypeName }[], indent: string): string {
  return braces(
    members.map(
      ({ name, type }) => `${indent}  ${isName(name) ? name : JSON.stringify(name)}: ${nativeTypeOf(type)};\n`,
    ),
    indent,
  );
}

function braces(lines: readonly string[], indent: string): string {
  return lines.length === 0 ? "{}" : `{\n${lines.join("")}${indent}}`;
}
