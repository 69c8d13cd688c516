export { MessageBuffer, MessageBuffer as buffer } from "./buffer.ts";
export { Dictionary, Dictionary as dictionary, type Layout, type Layouts } from "./dictionary.ts";
export { Field, Field as field, type FieldFacts } from "./field.ts";
export { pathwayService } from "./service.ts";
