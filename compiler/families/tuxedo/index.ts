import { checkTuxedo } from "./check.ts";
import { tableFiles } from "./find-tables.ts";
import { tuxedoSupply } from "./supply.ts";
import { fieldTables, inspectTable, TABLE_MEMBERS } from "./table-resource.ts";
import type { Family } from "../../page/family.ts";

export const tuxedo: Family = {
  name: "tuxedo",
  constructors: {
    "atp.fml_field": { type: "fml_field" },
    "atp.fml_table": { type: "AnyFieldTable", inspect: inspectTable },
    "atp.fml_buffer": { type: "fml_buffer" },
  },
  types: {
    fml_field: { members: { name: "string", type: "number", type_text: "string", base: "number", field_id: "number" } },
    AnyFieldTable: { members: TABLE_MEMBERS, index: "dynamic" },
    // Only for the annotations that `inspectTable` writes.
    FieldTable: { members: TABLE_MEMBERS },
    fml_buffer: {
      members: {
        fml_type: "string",
        reply: "fml_buffer",
        view: "string",
        user_return_code: "number",
        error: "number",
        error_text: "string",
        setData: { returns: "boolean" },
        getData: { returns: "dynamic" },
        getOccurrences: { returns: "number" },
        getFields: { returns: "Array" },
        tpcall: { returns: "boolean", waits: true },
      },
    },
  },
  services: ["tuxedoService"],
  resources: [fieldTables],
  uses: ["transaction"],
  sources: (site) => [...tableFiles(site), ...site.config.tuxedo.viewFiles],
  offers: (site) => ({ fieldTables: tableFiles(site), services: Object.keys(site.config.tuxedo.services) }),
  modules: (site) => Object.values(site.config.tuxedo.services).map(({ module }) => module),
  supply: tuxedoSupply,
  check: checkTuxedo,
};
