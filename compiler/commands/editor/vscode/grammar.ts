// The TextMate grammar. JavaScript's own cannot be used for script: it nests, so it would not let a block end
// between two braces, as in <SERVER>if (a) {</SERVER>. These rules are flat, and each stops at the end tag.
const END_TAG = String.raw`</(?i:server)\s*>`;
const NAME = String.raw`[A-Za-z_$][\w$]*`;

const word = (names: string, name: string): object => ({
  match: String.raw`(?<![\w$.])(?:${names.replaceAll(" ", "|")})(?![\w$])`,
  name,
});

const tag = (opening: string): { match: string; captures: object } => ({
  match: String.raw`(${opening})((?i:server))\s*(>)`,
  captures: {
    1: { name: "punctuation.definition.tag.begin.html" },
    2: { name: "keyword.control.server.atp" },
    3: { name: "punctuation.definition.tag.end.html" },
  },
});

const string = (quote: string, kind: string): object => ({
  name: `string.quoted.${kind}.js`,
  begin: quote,
  end: `${quote}|(?=${END_TAG})${kind === "template" ? "" : String.raw`|(?<!\\)(?=\n)`}`,
  patterns: [{ match: String.raw`\\(?!${END_TAG}).`, name: "constant.character.escape.js" }],
});

const script = [
  { name: "comment.block.js", begin: String.raw`/\*`, end: String.raw`\*/|(?=${END_TAG})` },
  { name: "comment.line.double-slash.js", match: `(?://|<!--)(?:(?!${END_TAG}).)*` },
  string('"', "double"),
  string("'", "single"),
  string("`", "template"),
  {
    // After a value, a slash divides.
    match: String.raw`(?:^|(?<=[=(,:;!&|?+\[{]|\breturn))\s*(/(?![*/])(?:(?!${END_TAG})(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\\[]))+/[a-z]*)`,
    captures: { 1: { name: "string.regexp.js" } },
  },
  {
    match: String.raw`(?<![\w$.])(function)(?![\w$])\s*(${NAME})?`,
    captures: { 1: { name: "storage.type.function.js" }, 2: { name: "entity.name.function.js" } },
  },
  word(
    "if else for while do switch case default break continue return throw try catch finally with",
    "keyword.control.js",
  ),
  word("var let const class extends", "storage.type.js"),
  word("new delete typeof void in of instanceof", "keyword.operator.expression.js"),
  word("true false null undefined NaN Infinity", "constant.language.js"),
  word("this arguments", "variable.language.js"),
  word("atp XML Inet", "support.class.atp"),
  { match: String.raw`(?i:0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)`, name: "constant.numeric.js" },
  { match: String.raw`${NAME}(?=\s*\()`, name: "entity.name.function.js" },
  { match: String.raw`(?<=\.)${NAME}`, name: "variable.other.property.js" },
  { match: NAME, name: "variable.other.readwrite.js" },
  { match: "[-+*/%=<>!&|^~?:]", name: "keyword.operator.js" },
];

const include = {
  name: "meta.include.atp",
  match: String.raw`(<!--)\s*(#(?i:include))\s+((?i:file|virtual))\s*=\s*("[^"]*"|'[^']*'|\S+?)\s*(-->)`,
  captures: {
    1: { name: "punctuation.definition.tag.begin.html" },
    2: { name: "keyword.control.import.atp" },
    3: { name: "entity.other.attribute-name.html" },
    4: { name: "string.quoted.atp" },
    5: { name: "punctuation.definition.tag.end.html" },
  },
};

const [start, end] = [tag("<"), tag("</")];
const block = {
  name: "meta.embedded.block.atp",
  contentName: "source.js",
  begin: start.match,
  beginCaptures: start.captures,
  end: end.match,
  endCaptures: end.captures,
  patterns: [{ include: "#include" }, { include: "#script" }],
};

const backquote = {
  name: "meta.embedded.line.atp",
  match: "(`)([^`]+)(`)",
  captures: {
    1: { name: "punctuation.section.embedded.begin.atp" },
    2: { name: "source.js", patterns: [{ include: "#script" }] },
    3: { name: "punctuation.section.embedded.end.atp" },
  },
};

export const grammar = {
  scopeName: "text.html.atp",
  patterns: [{ include: "text.html.basic" }],
  // All three may stand anywhere: also in a tag, in a comment and in client script.
  injections: {
    "L:text.html.atp - meta.embedded.block.atp - meta.embedded.line.atp": {
      patterns: [block, backquote, { include: "#include" }],
    },
  },
  repository: { script: { patterns: script }, include },
};
