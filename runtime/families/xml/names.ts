// The productions for names and characters in XML 1.0, fifth edition. They go by UTF-16 unit, which is the faster way:
// `findIllegalCharacter` sees to it that surrogates come in pairs.
const START =
  ":A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C\\u200D\\u2070-\\u218F" +
  "\\u2C00-\\u2FEF\\u3001-\\uDB7F\\uF900-\\uFDCF\\uFDF0-\\uFFFD";
const PART = `${START}\\-.0-9\\xB7\\u0300-\\u036F\\u203F\\u2040\\uDC00-\\uDFFF`;

/** Sources of regular expressions. */
export const NAME = `[${START}][${PART}]*`;
export const NAME_TOKEN = `[${PART}]+`;
export const SPACE = "[ \\t\\n\\r]";

export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
export const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";

const WHOLE_NAME = new RegExp(`^${NAME}$`);
const WHOLE_NAME_TOKEN = new RegExp(`^${NAME_TOKEN}$`);
const ILLEGAL = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

export const isName = (text: string): boolean => WHOLE_NAME.test(text);
export const isNameToken = (text: string): boolean => WHOLE_NAME_TOKEN.test(text);
export const isBlank = (text: string): boolean => !/[^ \t\n\r]/.test(text);

/** The offset of the first character that no XML document may hold, or -1. */
export const findIllegalCharacter = (text: string): number => text.search(ILLEGAL);

export function describeCharacter(text: string, offset: number): string {
  return `U+${text.charCodeAt(offset).toString(16).toUpperCase().padStart(4, "0")}`;
}

/** `""` if the name has none. */
export function prefixOf(name: string): string {
  const colon = name.indexOf(":");
  return colon > 0 ? name.slice(0, colon) : "";
}

export function baseNameOf(name: string): string {
  const colon = name.indexOf(":");
  return colon > 0 ? name.slice(colon + 1) : name;
}

/** The prefix that an attribute declares: `""` for `xmlns` itself, undefined for an ordinary attribute. */
export function prefixDeclaredBy(name: string): string | undefined {
  return name === "xmlns" ? "" : name.startsWith("xmlns:") ? name.slice("xmlns:".length) : undefined;
}
