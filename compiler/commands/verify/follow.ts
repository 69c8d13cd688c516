import { headerOf } from "../../../runtime/request/headers.ts";
import { decodeEntities } from "../../page/scan/entities.ts";
import { type Answer, typeOf } from "./answer.ts";
import { targetOf, urlOf, type Visit } from "./visit.ts";

const TAG = /<(\/?[a-z]+)((?:"[^"]*"|'[^']*'|[^'"<>])*)>([^<]*)/gi;
const ATTRIBUTE = /([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g;
/** What goes into an empty box. It passes for a name, a key and an amount. */
const TYPED = "1";

interface Form {
  action: string;
  isPost: boolean;
  fields: Map<string, string>;
  buttons: [name: string, value: string][];
}

/** Where a visitor could go next within the site: the reply's redirect, its links, and its forms, once for each button. */
export function findVisits(from: Visit, answer: Answer, base: URL): Visit[] {
  const visits: Visit[] = [];
  const add = (written: string | undefined, fields?: string, isPost = false): void => {
    const url = written === undefined ? null : URL.parse(written, urlOf(from, base));
    if (url && fields && !isPost) url.search = fields;
    const target = url && targetOf(url, base);
    if (target) visits.push({ target, form: isPost ? fields : undefined });
  };
  add(headerOf(answer.headers, "location"));
  const { links, forms } = readPage(answer);
  for (const link of links) add(link);
  for (const { action, isPost, fields, buttons } of forms) {
    for (const pressed of buttons.length > 0 ? buttons.map((button) => [button]) : [[]]) {
      add(action, new URLSearchParams([...fields, ...pressed]).toString(), isPost);
    }
  }
  return visits;
}

export function findHiddenFields(answer: Answer): [name: string, value: string][] {
  return readPage(answer).hidden;
}

function readPage(answer: Answer): { links: string[]; forms: Form[]; hidden: [string, string][] } {
  const html = typeOf(answer).markup === "html" ? answer.text : "";
  const hidden: [string, string][] = [];
  const links: string[] = [];
  const forms: Form[] = [];
  let form: Form | undefined;
  let select: string | undefined;
  for (const [, written, inside, text] of html.matchAll(TAG)) {
    const tag = written.toLowerCase();
    const attributes = readAttributes(inside);
    const { name, value, href, src, action = "", method = "" } = attributes;
    const type = attributes.type?.toLowerCase() ?? (tag === "button" ? "submit" : "text");
    if (href ?? src) links.push(href ?? src!);
    if (type === "hidden" && name) hidden.push([name, value ?? ""]);
    if (tag === "form") {
      forms.push((form = { action, isPost: method.toLowerCase() === "post", fields: new Map(), buttons: [] }));
    } else if (tag === "/form") form = undefined;
    else if (tag === "select") select = name;
    else if (tag === "option" && select && form) {
      const isChosen = "selected" in attributes || !form.fields.get(select);
      if (isChosen) form.fields.set(select, value ?? decodeEntities(text).trim());
    } else if (!form || !name || !/^(input|button|textarea)$/.test(tag) || /^(file|reset|button)$/.test(type)) continue;
    else if (type === "submit" || type === "image") form.buttons.push([name, value ?? ""]);
    else if (type === "hidden") form.fields.set(name, value ?? "");
    else if (type !== "radio" || "checked" in attributes || !form.fields.has(name)) {
      form.fields.set(name, (tag === "textarea" ? decodeEntities(text) : value) || TYPED);
    }
  }
  return { links, forms, hidden };
}

function readAttributes(inside: string): Record<string, string | undefined> {
  return Object.fromEntries(
    [...inside.matchAll(ATTRIBUTE)].map(([, name, double, single, bare]) => [
      name.toLowerCase(),
      decodeEntities(double ?? single ?? bare ?? ""),
    ]),
  );
}
