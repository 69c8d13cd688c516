import type { FieldDefinition } from "../../../runtime/families/tuxedo/field-types.ts";
import type { View } from "../../../runtime/families/tuxedo/view.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import type { Site } from "../../site/site.ts";
import { addField, type Fields, parseFieldTable } from "./field-table.ts";
import { tableFiles } from "./find-tables.ts";
import { parseViewFile } from "./view-file.ts";

/** What FIELDTBLS and VIEWFILES gave TUXEDO. Only services and views need it, so other sites are not searched. */
export function readCatalogue(site: Site, report: Report): { fields: FieldDefinition[]; views: View[] } {
  const { services, viewFiles } = site.config.tuxedo;
  const fields: Fields = new Map();
  const views: View[] = [];
  for (const name of viewFiles.length + Object.keys(services).length > 0 ? tableFiles(site) : []) {
    for (const field of parseFieldTable(site.read(name, report), report).values()) addField(fields, field, report);
  }
  for (const name of viewFiles) views.push(...parseViewFile(site.read(name, report), fields, views, report));
  return { fields: Array.from(fields.values(), ({ name, type, number }) => ({ name, type, number })), views };
}
