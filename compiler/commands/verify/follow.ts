import type { Reply } from "../../../runtime/support/reply.ts";
import { headerOf } from "../../../runtime/request/headers.ts";
import { decodeEntities } from "../../page/scan/entities.ts";
import type { Visit } from "./visit.ts";

const ORIGIN = "http://localhost";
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
export function findVisits(from: Visit, reply: Reply): Visit[] {
  const visits: Visit[] = [];
  const add = (written: string | undefined, fields?: string, isPost = false): void => {
    if (written === undefined || !URL.canParse(written, ORIGIN + from.target)) return;
    const { origin, pathname, search } = new URL(written, ORIGIN + from.target);
    if (origin !== ORIGIN) return;
    if (isPost) visits.push({ target: pathname + search, form: fields });
    else visits.push({ target: pathname + (fields ? `?${fields}` : search) });
  };
  add(headerOf(reply.headers, "location"));
  if (!/html/.test(headerOf(reply.headers, "content-type") ?? "")) return visits;
  const { links, forms } = readHtml(new TextDecoder().decode(reply.body));
  for (const link of links) add(link);
  for (const { action, isPost, fields, buttons } of forms) {
    for (const pressed of buttons.length > 0 ? buttons.map((button) => [button]) : [[]]) {
      add(action, new URLSearchParams([...fields, ...pressed]).toString(), isPost);
    }
  }
  return visits;
}

function readHtml(html: string): { links: string[]; forms: Form[] } {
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
  return { links, forms };
}

function readAttributes(inside: string): Record<string, string | undefined> {
  return Object.fromEntries(
    [...inside.matchAll(ATTRIBUTE)].map(([, name, double, single, bare]) => [
      name.toLowerCase(),
      decodeEntities(double ?? single ?? bare ?? ""),
    ]),
  );
}
