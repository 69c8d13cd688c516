import type { Dynamic } from "../support/dynamic.ts";
import { isCgiName, readCgiVariables } from "./cgi.ts";
import { type Field, readFields } from "./fields.ts";
import type { Incoming } from "./incoming.ts";

/** `atp.request`: CGI variables, query fields and form fields, under their own names. */
export interface PageRequest {
  /** The names that the request has. */
  variables: string[];
  /** A string, or an `atp.blob` for an uploaded file; undefined if it was not sent. */
  [name: string]: Dynamic;
}

/** Nothing is decoded until it is read. A proxy, since a write to a frozen object fails silently in sloppy script. */
export function readRequest(incoming: Incoming): PageRequest {
  return new Proxy(new Variables(incoming), TRAPS) as unknown as PageRequest;
}

class Variables {
  readonly #incoming: Incoming;
  #cgi: Map<string, string> | undefined;
  #fields: Map<string, Field[1]> | undefined;
  #names: string[] | undefined;

  constructor(incoming: Incoming) {
    this.#incoming = incoming;
  }

  get(name: string | symbol): unknown {
    if (typeof name !== "string") return undefined;
    if (name === "variables") return this.names();
    return (isCgiName(name, this.#incoming) ? this.#readCgi() : this.#readFields()).get(name);
  }

  names(): string[] {
    if (this.#names) return this.#names;
    const fields = [...this.#readFields().keys()].filter(
      (name) => name !== "variables" && !isCgiName(name, this.#incoming),
    );
    return (this.#names = new Proxy([...this.#readCgi().keys(), ...fields], READ_ONLY) as string[]);
  }

  #readCgi(): Map<string, string> {
    return (this.#cgi ??= readCgiVariables(this.#incoming));
  }

  #readFields(): Map<string, Field[1]> {
    return (this.#fields ??= new Map(readFields(this.#incoming)));
  }
}

function refuse(_target: object, name?: unknown): never {
  const attempt = typeof name === "string" ? `: ${JSON.stringify(name)} cannot be changed` : "";
  throw new TypeError(`atp.request is read-only${attempt}; copy the value to a variable`);
}

const READ_ONLY: ProxyHandler<object> = { set: refuse, defineProperty: refuse, deleteProperty: refuse };

const TRAPS: ProxyHandler<Variables> = {
  get: (variables, name) =>
    variables.get(name) ??
    (name === "hasOwnProperty" || name === "toString" || name === "valueOf" ? Object.prototype[name] : undefined),
  has: (variables, name) => variables.get(name) !== undefined,
  ownKeys: (variables) => [...variables.names(), "variables"],
  getOwnPropertyDescriptor(variables, name) {
    const value = variables.get(name);
    return value === undefined ? undefined : { value, enumerable: name !== "variables", configurable: true };
  },
  getPrototypeOf: () => Object.prototype,
  set: refuse,
  defineProperty: refuse,
  deleteProperty: refuse,
  setPrototypeOf: refuse,
  preventExtensions: refuse,
};
