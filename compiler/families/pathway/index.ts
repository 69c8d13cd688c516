import { linkDictionary, listDictionaries, sourcesOfDictionary } from "./dictionaries.ts";
import { FIELD_MEMBERS, inspectDictionary } from "./page-types.ts";
import { checkServerClasses } from "./servers/check.ts";
import { classesOf } from "./servers/settings.ts";
import { pathwaySupply } from "./servers/supply.ts";
import type { Family } from "../../page/family.ts";

export const pathway: Family = {
  name: "pathway",
  constructors: {
    "atp.dictionary": { type: "Dictionary", inspect: inspectDictionary },
    "atp.field": { type: "Field" },
    "atp.buffer": { type: "MessageBuffer" },
  },
  types: {
    Dictionary: { members: { name: "string", element: "dynamic" } },
    // A field made by hand takes sub-fields by assignment.
    Field: { members: {}, index: "dynamic" },
    FieldFacts: { members: FIELD_MEMBERS },
    // These two are generic. They are listed so that annotations can import them.
    Layouts: { members: {} },
    Layout: { members: {} },
    MessageBuffer: {
      members: {
        data_length: "number",
        reply: "MessageBuffer",
        string_type: "string",
        error: "number",
        error_detail: "number",
        pathsend_error_text: "string",
        pathsend_timeout: "dynamic",
        ieee: "boolean",
        send: { returns: "void", waits: true },
        setData: { returns: "void" },
        setBinary: { returns: "void" },
        getData: { returns: "string" },
        getBinary: { returns: "string" },
      },
    },
  },
  services: ["pathwayService"],
  resources: [{ kind: "dictionary", openedBy: ["atp.dictionary"], list: listDictionaries, load: linkDictionary }],
  uses: ["transaction"],
  sources: (site) => listDictionaries(site).flatMap((name) => sourcesOfDictionary(site, name)),
  offers: (site) => ({
    dictionaries: listDictionaries(site),
    serverClasses: classesOf(site).map(({ pathmon, name }) => ({ pathmon, name })),
  }),
  modules: (site) => classesOf(site).map(({ settings }) => settings.module),
  supply: pathwaySupply,
  check: checkServerClasses,
};
