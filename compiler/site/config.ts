import fs from "node:fs";
import path from "node:path";
import { type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { packageRoot } from "../package/root.ts";
import { configSyntax } from "../diagnostics/catalogue/site.ts";
import type { Report } from "../diagnostics/diagnostic.ts";
import { checkValue, defaultOf, type Format, type Schema } from "./check-schema.ts";
import { encodingNamed } from "./decode.ts";
import type { SiteFiles } from "./files.ts";
import type { Config } from "./site.ts";
import type { SourceFile } from "../diagnostics/source-file.ts";
import { listWarningCodes } from "./warnings.ts";

export const CONFIG_FILE = "atp.config.json";

/** The schema decides the keys, their types and their defaults: a new key goes there and into `Config`. */
export function readConfig(file: SourceFile | undefined, files: SiteFiles, report: Report): Config {
  const schemaPath = path.join(packageRoot, "templates/atp.config.schema.json");
  const schema: Schema = JSON.parse(fs.readFileSync(schemaPath, "utf8"));
  const tree = file && parseConfig(file, report);
  const formats = formatsFor(files);
  const config = (tree ? checkValue(tree, schema, "", { file, formats, report }) : defaultOf(schema)) as Config;
  return {
    ...config,
    defines: Object.fromEntries(Object.entries(config.defines).map(([name, value]) => [name.toLowerCase(), value])),
    extensions: config.extensions.map((extension) => extension.toLowerCase()),
    backquotes: config.backquotes && /^(|0|no|false|off)$/i.test(process.env.ATP_DISABLE_BACKQUOTE ?? ""),
  };
}

function parseConfig(file: SourceFile, report: Report) {
  const errors: ParseError[] = [];
  const tree = parseTree(file.text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors.length === 0) return tree;
  // The errors after the first follow from it.
  const [{ error, offset, length }] = errors;
  const fault = printParseErrorCode(error).replace(/\B[A-Z]/g, " $&");
  report.add(configSyntax(file.span(offset, offset + length), fault.toLowerCase()));
  return undefined;
}

function formatsFor(files: SiteFiles): Record<string, Format> {
  const find = (text: string): string | undefined => files.find(path.posix.join(".", text.replaceAll("\\", "/")));
  return {
    "site-file": {
      wanted: "the path of a file in the site",
      read: find,
      candidates: () => files.list(),
    },
    // An ejected page keeps its name.
    "site-page": {
      wanted: "the path of a file in the site",
      read: (text) => find(text) ?? find(`${text}.ts`)?.slice(0, -3),
      candidates: () => files.list(),
    },
    "warning-code": {
      wanted: "the code of a warning",
      read: (text) => listWarningCodes().find((code) => code === text),
      candidates: listWarningCodes,
    },
    encoding: {
      wanted: "an encoding that browsers know",
      read: encodingNamed,
      candidates: () => ["utf-8", "windows-1252", "iso-8859-1", "shift_jis", "euc-jp", "euc-kr", "gbk", "big5"],
    },
  };
}
