// What is left of `eval` at run time: looking up a name that the page has computed, or reading data in its place.
import type { Dynamic } from "../support/dynamic.ts";
import { excerpt, refuseCode } from "./data-reader.ts";
import { declareIn, globalValue } from "./global-object.ts";
import { type HolePlace, readHole } from "./read-hole.ts";
import type { Realm } from "./realm.ts";
import { lenient, remove } from "./sloppy.ts";
import { boundTo, isInScope } from "./with.ts";

export { refuseCode } from "./data-reader.ts";
export { readString, withSign } from "./read-hole.ts";

const NAME = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
const DOTTED_NAME = /^[\p{ID_Start}_$][\p{ID_Continue}$]*(?:\.[\p{ID_Start}_$][\p{ID_Continue}$]*)*$/u;
const KEYWORD =
  /^(?:break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|export|extends|false|finally|for|function|if|import|in|instanceof|new|null|return|super|switch|this|throw|true|try|typeof|var|void|while|with)(?:\.|$)/;
const ABSENT = {};

/** `eval` under another name. */
export function indirectEval(code: unknown): Dynamic {
  return typeof code === "string" ? refuseCode("EvalError", "call eval by its own name") : code;
}

export function namePart(name: string): string {
  return NAME.test(name) ? name : refuseCode("EvalError", `${excerpt(name)} is no name`);
}

/** Variables that an eval can name. Each function is a `switch`, so that many cost no more to offer than one. */
export class Locals {
  readonly read: (name: string, absent: unknown) => unknown;
  readonly write: ((name: string, value: Dynamic) => unknown) | undefined;

  constructor(read: Locals["read"], write?: Locals["write"]) {
    this.read = read;
    this.write = write;
  }
}

/** A name, a dotted name or data, from an eval. `layers` are asked in turn; the last is the global object. */
export class ByName {
  readonly #kind: "data" | "local" | "variable" | "property" = "data";
  /** For data, the value itself. */
  readonly #owner: Dynamic;
  readonly #key: string = "";
  readonly #realm: Realm | undefined;

  /** `home` is the layer in which a `var` declares the name. */
  constructor(layers: readonly Dynamic[], code: unknown, place: HolePlace, realm?: Realm, home?: object) {
    this.#realm = realm;
    if (typeof code !== "string") {
      this.#owner = code;
      return;
    }
    const text = code.trim();
    if (place === "items" || place === "list" || !DOTTED_NAME.test(text) || KEYWORD.test(text)) {
      this.#owner = readHole(code, place, (name) => new ByName(layers, name, "name", realm).value);
      return;
    }
    const keys = text.includes(".") ? text.split(".") : [text];
    const first = (this.#key = keys[0]);
    if (home) declareIn(home, first);
    let i = 0;
    while (i < layers.length - 1 && !declares(layers[i], first)) i++;
    if (first === "arguments" && i === layers.length - 1) refuseCode("EvalError", "write arguments out as script");
    this.#owner = layers[i];
    this.#kind = this.#owner instanceof Locals ? "local" : "variable";
    for (i = 1; i < keys.length; i++) {
      this.#owner = this.value;
      this.#key = keys[i];
      this.#kind = "property";
    }
  }

  get value(): Dynamic {
    return this.#kind === "variable" ? globalValue(this.#owner, this.#key) : this.quietValue;
  }

  set value(value: Dynamic) {
    if (this.#kind === "local") this.#owner.write(this.#key, value);
    else lenient(this.#owner, this.#realm)[this.#key] = value;
  }

  /** For `typeof`. */
  get quietValue(): Dynamic {
    if (this.#kind === "data") return this.#owner;
    return this.#kind === "local" ? this.#owner.read(this.#key) : this.#readProperty();
  }

  get callee(): Dynamic {
    const { value } = this;
    if (value === Function) refuseCode("EvalError", "call Function by its own name");
    return this.#kind === "property" ? boundTo(this.#owner, value, this.#key) : value;
  }

  remove(): boolean {
    return this.#kind !== "local" && remove(this.#owner, this.#key, this.#realm);
  }

  #readProperty(): Dynamic {
    return this.#realm ? this.#realm.get(this.#owner, this.#key) : this.#owner[this.#key];
  }
}

function declares(layer: Dynamic, name: string): boolean {
  return layer instanceof Locals ? layer.read(name, ABSENT) !== ABSENT : isInScope(layer, name);
}
