export { fml_buffer } from "./buffer.ts";
export { fml_field } from "./field.ts";
export { tuxedoService } from "./service.ts";
export { type AnyFieldTable, type FieldTable, fml_table } from "./table.ts";
