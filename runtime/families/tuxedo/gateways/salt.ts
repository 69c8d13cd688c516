import type { SiteContext } from "../../../support/settings.ts";
import type { Answer, Item, TuxedoCall, TuxedoServer } from "../server.ts";
import { isObject, textOf, writeItems } from "./json.ts";
import { errorOfStatus, type Gateway, type Posted, post, type Route } from "./post.ts";

type Values = Record<string, unknown>;

/** A service behind Oracle SALT's REST gateway, in JSON mode. Its replies do not name their view: `replyView` does. */
export function saltService(site: SiteContext, gateway: Gateway, route: Route): TuxedoServer {
  const { path, method } = route;
  return {
    async call(call) {
      const { timeout, transaction, catalogue } = call;
      if (transaction !== undefined) return { error: "TPETRAN", reason: "SALT's REST gateway has no transactions" };
      // SALT knows a member of a view by its FML field, if it has one.
      const members = catalogue.views.get(call.view)?.members;
      const items = call.items.map((item, at) => ({ ...item, name: members?.[at].field?.name ?? item.name }));
      const hasQuery = method === "GET" || method === "DELETE";
      const request = hasQuery ? { path: withQuery(path, items) } : { path, body: writeItems(items) };
      const posted = await post(site, gateway, { ...request, method, timeout });
      return posted.error ? posted : readAnswer(posted, call, route);
    },
  };
}

function withQuery(path: string, items: readonly Item[]): string {
  const pairs = items.flatMap(({ name, type, values }) => values.map((value) => [name, textOf(value, type)]));
  const query = String(new URLSearchParams(pairs as [string, string][])).replaceAll("+", "%20");
  return query ? `${path}${path.includes("?") ? "&" : "?"}${query}` : path;
}

function readAnswer({ status, text, json }: Posted, call: TuxedoCall, route: Route): Answer {
  const { fields, views } = call.catalogue;
  const view = route.replyView ?? call.view;
  const members = views.get(view)?.members;
  const find = (key: string): Omit<Item, "values"> | undefined =>
    members
      ? (members.find(({ field }) => field?.name === key) ?? members.find(({ name }) => name === key))
      : (call.items.find(({ name }) => name === key) ?? fields.get(key));

  const buffer = Array.isArray(json) ? readArray(json, route.arrayField) : isObject(json) ? json : undefined;
  const keys = Object.keys(buffer ?? {});
  // A service that fails may pick any status. Its buffer is then the body, which a proxy's own JSON is not.
  const error = errorOfStatus(status);
  const isBuffer = buffer && (keys.length === 0 || keys.some(find));
  const hasFailed = (error && isBuffer) || keys.includes(route.errorField!);
  if (error && !hasFailed) return { error, reason: `the gateway answered ${status}` };
  if (!buffer && text !== "") {
    const reason = Array.isArray(json) ? 'an array; name its field as "arrayField"' : "no JSON object";
    return { error: "TPEOTYPE", reason: `the reply is ${reason}` };
  }
  const entries = keys.map((key) => {
    const { name = key, type } = find(key) ?? {};
    return [name, type === "char" ? [buffer![key] ?? []].flat().map(readChar) : buffer![key]];
  });
  const reply = { view, values: Object.fromEntries(entries), isBase64: true, hasGaps: true };
  return { error: hasFailed ? "TPESVCFAIL" : undefined, reply };
}

/** Under `jsonTopLevelArray`: one field's values, or embedded buffers, each of which becomes an occurrence. */
function readArray(array: unknown[], arrayField: string | undefined): Values | undefined {
  if (!array.every(isObject)) return arrayField ? { [arrayField]: array } : undefined;
  if (array.length === 1) return array[0];
  const names = new Set(array.flatMap((row) => Object.keys(row)));
  return Object.fromEntries(Array.from(names, (name) => [name, array.map((row) => row[name])]));
}

/** SALT takes the characters T and F for JSON's Booleans. */
function readChar(value: unknown): unknown {
  return typeof value === "boolean" ? (value ? "T" : "F") : value;
}
