/** How a response's values are escaped: by their place in HTML, all alike in XML, or not at all. */
export type Markup = "html" | "xml" | "none";

function essenceOf(contentType: string): string {
  return contentType.split(";")[0].trim().toLowerCase();
}

export function markupOf(contentType: string): Markup {
  const essence = essenceOf(contentType);
  // A browser guesses at a type that is none, and may guess HTML.
  if (essence === "text/html" || essence === "application/xhtml+xml" || !essence.includes("/")) return "html";
  return /[/+]xml$/.test(essence) ? "xml" : "none";
}

export function isBinary(contentType: string): boolean {
  return !/^text\/|^[^/]*$|[/+](xml|json)$|(java|ecma)script$|urlencoded$|\/(x-)?(csv|ndjson|yaml)$/.test(
    essenceOf(contentType),
  );
}

/** Output is always UTF-8, whatever charset the page was saved in and names. */
export function withUtf8(contentType: string): string {
  return `${contentType.replace(/;\s*charset\s*=[^;]*/i, "").replace(/[;\s]+$/, "")}; charset=utf-8`;
}
