/** How a response's values are escaped: by their place in HTML, all alike in XML, or not at all. */
export type Markup = "html" | "xml" | "none";

export interface ContentType {
  /** Well formed, since browsers differ over one that is not, and values are escaped for one reading only. */
  header: string;
  markup: Markup;
  isBinary: boolean;
}

export const HTML: ContentType = { header: "text/html; charset=utf-8", markup: "html", isBinary: false };

const USUAL_HTML = /^text\/html(; ?charset=[\w-]+)?$/i;
const ESSENCE = /^\s*([\w!#$%&'*+.^`|~-]+\/[\w!#$%&'*+.^`|~-]+)/;
const BETWEEN_COMMAS = /(?:"(?:\\.|[^"\\])*"?|[^",])+/g;
const BETWEEN_SEMICOLONS = /(?:"(?:\\.|[^"\\])*"?|[^";])+/g;
const PARAMETER = /^[\w*.-]+\s*=(?:"(?:\\.|[^"\\])*"|[^"])*$/;
const TEXT = /^text\/|[/+](xml|json)$|(java|ecma)script$|urlencoded$|\/(x-)?(csv|ndjson|yaml)$/;

/**
 * Reads a content type as browsers do: a type ends where its name does, whatever follows, and the last of a list counts.
 * @example readContentType("text/html charset=iso-8859-1").header // "text/html; charset=utf-8"
 */
export function readContentType(written: string): ContentType {
  if (USUAL_HTML.test(written)) return HTML;
  const types = (written.match(BETWEEN_COMMAS) ?? []).map((each) => ESSENCE.exec(each));
  const type = types.findLast((each) => each && each[1] !== "*/*");
  // A browser guesses at a type that is none, and may guess HTML.
  if (!type) return HTML;
  // It guesses at these too, though pages name them to have a file saved.
  const essence = type[1].toLowerCase().replace(/^(application|unknown)\/unknown$/, "application/octet-stream");
  const given = (type.input.slice(type[0].length).match(BETWEEN_SEMICOLONS) ?? [])
    .map((each) => each.trim())
    .filter((each) => PARAMETER.test(each));
  const isBinary = !TEXT.test(essence) && !given.some((each) => /^charset\s*=(?!"?binary)/i.test(each));
  const parameters = given.filter((each) => isBinary || !/^charset\s*=/i.test(each));
  // Text is always sent as UTF-8, whatever charset the page was saved in and names.
  if (!isBinary) parameters.push("charset=utf-8");
  return { header: [essence, ...parameters].join("; "), markup: markupOfEssence(essence), isBinary };
}

export function markupOf(contentType: string): Markup {
  return readContentType(contentType).markup;
}

function markupOfEssence(essence: string): Markup {
  if (essence === "text/html" || essence === "application/xhtml+xml") return "html";
  // Server push: the browser shows each part in turn, and the parts are pages.
  if (essence === "multipart/x-mixed-replace") return "html";
  return /[/+]xml$|^text\/xsl$/.test(essence) ? "xml" : "none";
}
