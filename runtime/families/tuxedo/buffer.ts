import { type Awaitable, after } from "../../support/awaitable.ts";
import type { Dynamic } from "../../support/dynamic.ts";
import { withoutFloatNoise } from "../../support/float-noise.ts";
import type { Page } from "../../page/page.ts";
import { beginTransaction } from "../transaction/index.ts";
import { convert, emptyValue, isNumeric, lossHandler } from "./convert.ts";
import { callError, fmlError, isError, type TuxedoError } from "./errors.ts";
import { definitionOf, fml_field } from "./field.ts";
import { type FieldDefinition, fieldId, fitsFml16, type FmlType, fmlTypeNamed, TYPE_NAMES } from "./field-types.ts";
import type { Entry, Message } from "./message.ts";
import { tuxedoService } from "./service.ts";

/** FML's length is a 16-bit number. FML32's limit is ours. */
const MOST_BYTES = { fml: 65_535, fml32: 2 ** 24 } as const;

/**
 * `atp.fml_buffer`: one message to or from a TUXEDO service. No method throws; each sets `error`.
 * @example
 * var request = new atp.fml_buffer("fml32");
 * request.setData("10001", flds.ACCOUNT_ID);
 * if (request.tpcall("INQUIRY")) atp.print(request.reply.getData(flds.BALANCE));
 */
export class fml_buffer {
  readonly #page: Page;
  readonly #fmlType: FmlType;
  /** By FML32 identifier, so that a field from a table of either width finds its values. */
  readonly #entries = new Map<number, Entry>();
  #bytes = 0;
  #view = "";
  #reply: fml_buffer | null = null;
  #returnCode = 0;
  #error: TuxedoError | undefined = undefined;

  constructor(page: Page, fmlType?: unknown, ..._ignored: unknown[]) {
    const type = fmlTypeNamed(fmlType ?? "fml");
    if (!type) throw new TypeError(`a buffer's type is "fml" or "fml32", not ${JSON.stringify(String(fmlType))}`);
    this.#page = page;
    this.#fmlType = type;
  }

  get [Symbol.toStringTag](): string {
    return "fml_buffer";
  }

  get fml_type(): string {
    return this.#fmlType;
  }

  /** Null until a service has answered. */
  get reply(): fml_buffer {
    return this.#reply!;
  }

  get view(): string {
    return this.#view;
  }

  set view(name: unknown) {
    this.#view = String(name ?? "");
  }

  get user_return_code(): number {
    return this.#returnCode;
  }

  get error(): number {
    return this.#error?.error ?? 0;
  }

  get error_text(): string {
    return this.#error?.text ?? "";
  }

  /** `null` deletes the occurrence, and the later ones move down. A subscript of -1 adds one at the end. */
  setData(data?: unknown, field?: unknown, subscript?: unknown): boolean {
    const definition = this.#begin(field);
    if (!definition) return false;
    const id = fieldId(definition);
    const entry = this.#entries.get(id) ?? { ...definition, values: [] };
    const { name, type, values } = entry;
    const at = Number(subscript) === -1 ? values.length : this.#occurrence(subscript);
    if (at === undefined) return false;
    if (data === null) {
      if (at >= values.length) return this.#fail(absent(name, at));
      this.#bytes -= this.#sizeOf(entry, values.splice(at, 1)[0]);
      if (values.length === 0) this.#entries.delete(id);
      return true;
    }

    const { site, incoming } = this.#page;
    const onLoss = lossHandler(site.settings.strictData, (line) => site.log(`${incoming.scriptName}: ${line}`));
    const given = typeof data === "number" ? data : String(data);
    const isWhole = type === "short" || type === "long";
    const value = convert(isWhole ? withoutFloatNoise(given, 0) : String(given), name, type, onLoss);
    if (isError(value)) return this.#fail(value);
    const empty = emptyValue(type);
    const others =
      at < values.length ? -this.#sizeOf(entry, values[at]) : (at - values.length) * this.#sizeOf(entry, empty);
    const bytes = this.#bytes + others + this.#sizeOf(entry, value);
    const most = MOST_BYTES[this.#fmlType];
    if (bytes > most) return this.#fail(fmlError("FNOSPACE", `an ${this.#fmlType} buffer holds ${most} bytes`));
    while (values.length < at) values.push(empty);
    values[at] = value;
    this.#bytes = bytes;
    this.#entries.set(id, entry);
    return true;
  }

  /** A string; null, with an error, if there is no such occurrence. */
  getData(field?: unknown, subscript?: unknown): Dynamic {
    const definition = this.#begin(field);
    const at = definition && this.#occurrence(subscript);
    if (!definition || at === undefined) return null;
    const value = this.#entries.get(fieldId(definition))?.values[at];
    if (value === undefined) this.#fail(absent(definition.name, at));
    return value ?? null;
  }

  /** How many occurrences the field has. */
  getOccurrences(field?: unknown): number {
    const definition = this.#begin(field);
    return (definition && this.#entries.get(fieldId(definition))?.values.length) ?? 0;
  }

  /** The fields that are present, in the order of their identifiers. */
  getFields(..._ignored: unknown[]): Dynamic[] {
    return this.#inOrder().map((entry) => {
      const { name, type } = entry;
      return new fml_field(this.#page, name, TYPE_NAMES.indexOf(type), type, 0, fieldId(entry, this.#fmlType));
    });
  }

  /** Calls a service, and waits. Then see `error` and `reply`. */
  tpcall(service?: unknown, transaction?: unknown): Awaitable<boolean> {
    this.#reply = null;
    this.#returnCode = 0;
    if (service === undefined || service === null) return this.#fail(callError("TPEINVAL", "no service is named"));
    const id = beginTransaction(transaction);
    if (transaction && id === undefined) return this.#fail(callError("TPEINVAL", "that is no atp.transaction"));
    const request: Message = { fmlType: this.#fmlType, view: this.#view, entries: this.#inOrder() };
    return after(this.#page.call(tuxedoService, "call", String(service), request, id), (result) => {
      const { failure, reply, returnCode = 0 } = result;
      this.#error = failure;
      this.#returnCode = returnCode;
      if (reply) {
        this.#reply = this.#holding(reply);
        this.#view = reply.view;
      }
      return !failure;
    });
  }

  #holding({ fmlType, view, entries }: Message): fml_buffer {
    const buffer = new fml_buffer(this.#page, fmlType);
    buffer.#view = view;
    for (const entry of entries) {
      buffer.#entries.set(fieldId(entry), { ...entry, values: [...entry.values] });
      for (const value of entry.values) buffer.#bytes += buffer.#sizeOf(entry, value);
    }
    return buffer;
  }

  #inOrder(): Entry[] {
    return [...this.#entries].sort(([a], [b]) => a - b).map(([, entry]) => entry);
  }

  /** Clears the last error, and gives the field if this buffer can hold it. */
  #begin(field: unknown): FieldDefinition | undefined {
    const definition = definitionOf(field);
    this.#error = undefined;
    if (!definition) this.#fail(fmlError("FBADFLD", "that is no atp.fml_field, or its field_id does not fit its type"));
    else if (this.#fmlType === "fml" && !fitsFml16(definition)) {
      this.#fail(fmlError("FBADFLD", `${definition.name} needs an "fml32" buffer`));
    }
    return this.#error ? undefined : definition;
  }

  #occurrence(subscript: unknown): number | undefined {
    const at = Number(subscript ?? 0);
    if (Number.isInteger(at) && at >= 0) return at;
    return void this.#fail(fmlError("FEINVAL", "a subscript is a whole number from 0 up"));
  }

  /** An estimate of what TUXEDO would need: an identifier, and either a number or a length and the text. */
  #sizeOf({ type }: FieldDefinition, value: string): number {
    const word = this.#fmlType === "fml" ? 2 : 4;
    return word + (type === "double" ? 8 : isNumeric(type) ? 4 : word + value.length);
  }

  #fail(error: TuxedoError): false {
    this.#error = error;
    return false;
  }
}

function absent(name: string, occurrence: number): TuxedoError {
  return fmlError("FNOTPRES", `${name} has no occurrence ${occurrence}`);
}
