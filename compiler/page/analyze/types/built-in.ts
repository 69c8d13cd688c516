// The parts of JavaScript and of the core runtime whose types we follow. All else is used through `Dynamic`.
import type { ObjectType } from "../../family.ts";
import { defineShape, type Shape, type Signature } from "./type.ts";

/** Reads `"number number? -> string"`. A parameter ending in `*` repeats; one that is `any` needs a cast always. */
function signature(text: string): Signature {
  const [left, returns] = text.split("->").map((side) => side.trim());
  const written = left.split(" ").filter(Boolean);
  return {
    parameters: written.map((type) => type.replace(/[?*]$/, "").replace("any", "opaque")),
    required: written.filter((type) => !/[?*]$/.test(type)).length,
    isVariadic: left.endsWith("*"),
    returns,
  };
}

/** Each key lists the members that share its type. */
function members(table: Record<string, string>): ObjectType["members"] {
  const entries = Object.entries(table).flatMap(([names, type]) =>
    names.split(" ").map((name) => [name, type.includes("->") ? signature(type) : type]),
  );
  return Object.setPrototypeOf(Object.fromEntries(entries), null);
}

function builtIn(name: string, annotation: string, table: Record<string, string>, index?: string): Shape {
  return defineShape(name, { annotation, members: members(table), index, isBuiltIn: true });
}

export const STRING = builtIn("String", "string", {
  length: "number",
  charAt: "number -> string",
  charCodeAt: "number -> number",
  "indexOf lastIndexOf": "string number? -> number",
  "substring substr slice": "number number? -> string",
  "toLowerCase toUpperCase toString trim": "-> string",
  split: "string number? -> Array",
  replace: "pattern string -> string",
  search: "pattern -> number",
  concat: "string* -> string",
});

export const NUMBER = builtIn("Number", "number", { "toFixed toPrecision toString": "number? -> string" });

export const ARRAY = builtIn(
  "Array",
  "{Dynamic}[]",
  {
    length: "number",
    "push unshift": "dynamic* -> number",
    "pop shift": "-> dynamic",
    join: "string? -> string",
    reverse: "-> Array",
  },
  "dynamic",
);

export const ARGUMENTS = builtIn("Arguments", "", { length: "number" }, "dynamic");

export const REGEXP = builtIn("RegExp", "RegExp", { test: "string -> boolean", lastIndex: "number" });

const DATE_PARTS = ["FullYear", "Month", "Date", "Day", "Hours", "Minutes", "Seconds", "Milliseconds"];

export const DATE = builtIn("Date", "Date", {
  [`getTime getTimezoneOffset ${DATE_PARTS.map((part) => `get${part} getUTC${part}`).join(" ")}`]: "-> number",
  "setTime setFullYear setMonth setDate setHours setMinutes setSeconds": "number -> number",
  "toString toUTCString toISOString toDateString toLocaleString": "-> string",
});

export const MATH = builtIn("Math", "", {
  "PI E": "number",
  "abs ceil floor round sqrt log exp sin cos tan": "number -> number",
  pow: "number number -> number",
  "min max": "number* -> number",
  random: "-> number",
});

export const GLOBAL_FUNCTIONS = members({
  parseInt: "string number? -> number",
  parseFloat: "string -> number",
  "isNaN isFinite": "number -> boolean",
  "escape unescape encodeURI encodeURIComponent decodeURI decodeURIComponent": "string -> string",
  String: "dynamic? -> string",
  Number: "dynamic? -> number",
  Boolean: "dynamic? -> boolean",
}) as Record<string, Signature | undefined>;

const returning = (returns: string): { returns: string } => ({ returns });

export const REQUEST = defineShape("Request", { annotation: "", members: {}, index: "dynamic" });

export const RESPONSE = defineShape("Response", {
  annotation: "",
  members: {
    status: "number",
    setHeader: returning("void"),
    setCookie: returning("void"),
    redirect: returning("void"),
    clear: returning("void"),
  },
});

export const ATP: Shape = {
  annotation: "",
  members: {
    request: "Request",
    response: "Response",
    ...Object.fromEntries(
      ["print", "println", "log", "quit", "execute", "freeMemory"].map((name) => [name, returning("void")]),
    ),
    ...Object.fromEntries(
      ["escape", "escapeHTML", "formatMoney", "requestText"].map((name) => [name, returning("string")]),
    ),
    raw: returning("dynamic"),
    cookie: returning("dynamic"),
    requestValues: returning("Array"),
  },
};
