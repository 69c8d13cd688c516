import type { Escaped } from "../../../../page/place/write.ts";
import type { Cursor } from "../cursor/cursor.ts";
import { extentOf } from "../names.ts";

const AS_IT_RUNS = "escaped for its place in the page, which is known only when the page runs";
const IN_CODE = "a number, `true`, `false` or `null` is written bare, and anything else as a quoted string";

const WAYS: Record<Escaped["place"], string> = {
  raw: "written as it is, with no escaping",
  asFound: AS_IT_RUNS,
  asDeferred: AS_IT_RUNS,
  asText: "escaped as HTML text: `& < > \" '` become entities",
  asNestedText: "escaped as HTML twice, since `srcdoc` holds a document",
  asUrl: "escaped as the start of a URL: as HTML, and a `javascript:` URL or the like becomes `about:invalid`",
  asUrlPart: "escaped as part of a URL: as HTML, and it cannot complete a scheme that runs script",
  asAttributeName: "written between attributes: it may be empty, or the name of one attribute that is no event handler",
  asNamePart: "written as part of a tag's or an attribute's name, and cannot add markup",
  asTagName: "written straight after `<`, and cannot open a tag that runs script",
  asScript: `escaped as client script: ${IN_CODE}`,
  asHandler: `escaped as script in an attribute: ${IN_CODE}`,
  asScriptString: "escaped for a string in client script",
  asScriptPattern: "escaped for a regular expression in client script",
  asScriptComment: "escaped for a comment in client script",
  asScriptName: "written as part of a name in client script, so it may have only the characters of a name",
  asStyle: "escaped as CSS: colours, lengths and names pass, and other characters lose their meaning",
  asStyleString: "escaped for a string in CSS",
};

/** How the backquote at the cursor is written, in Markdown. Empty outside one. */
export function explainEscaping(cursor: Cursor): string {
  const { region, offset } = cursor;
  const draft = region?.kind === "backquote" ? cursor.draft : undefined;
  if (!region || !draft) return "";
  const writes = [...draft.scopes.writes.values()].flat();
  const write = writes.find(
    ({ kind, span }) =>
      (kind === "value" || kind === "joined") &&
      span.file === draft.file &&
      span.start <= region.end &&
      region.start <= span.end,
  );
  if (write?.kind === "value") return `This backquote is ${WAYS[write.place]}.`;
  const values = write?.kind === "joined" ? write.leaves.filter((leaf) => leaf.kind === "value") : [];
  const leaf = values.find(({ node }) => {
    const { start, end } = extentOf(node, draft.scopes);
    return start <= offset && offset <= end;
  });
  return leaf
    ? `This value is ${WAYS[leaf.place]}.`
    : "The strings that a backquote spells out are written as they are.";
}
