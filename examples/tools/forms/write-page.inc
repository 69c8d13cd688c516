<!-- #include file="../includes/source.inc" -->
<!-- #include file="../includes/constructors.inc" -->
<!-- #include file="write-layouts.inc" -->
<!-- #include file="write-script.inc" -->
<!-- #include file="write-html.inc" -->

var PAGE_STYLE = [
  "body { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.5 system-ui, sans-serif; }",
  "label, .field { display: flex; flex-wrap: wrap; align-items: baseline; margin: 0.4rem 0; }",
  "label > span, .field > span { width: 11rem; }",
  "input, select, button { box-sizing: border-box; max-width: 100%; padding: 0.25rem 0.5rem; font: inherit; }",
  "fieldset, section { min-width: 0; margin: 1rem 0; padding: 0.5rem 1rem; border: 1px solid #ccd; border-radius: 6px; }",
  "h2, h3, legend, caption { margin: 0.3rem 0; font-weight: 600; text-align: left; }",
  "table { display: block; margin: 1rem 0; overflow-x: auto; border-collapse: collapse; }",
  "th, td { padding: 0.2rem 1rem 0.2rem 0; text-align: left; }",
  ".problem { color: #b3261e; }"
];

/** The source of a whole page, which needs no other file. */
function generatePage(choices) {
  var out = new SourceWriter();
  out.lines([
    "\x3cSERVER>",
    "// Made by the HTML Forms Generator, for you to edit.",
    "// Anyone who can reach this page can send to the server: give it a password before you publish it."
  ]);
  writeScript(out, choices);
  var showsEnum = choices.replies.some(function (reply) {
    return itemsOf(reply.layout).some(function (item) { return item.members; });
  });
  if (showsEnum) out.lines(["", "function nameOf(value, names) {", "  return names[value] || value;", "}"]);
  out.lines([
    "<\/SERVER><!DOCTYPE html>",
    '<html lang="en">',
    "<head>",
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    "<title>" + pageText(choices.heading) + "</title>"
  ]);
  if (choices.hasStyle) out.lines(["<style>"].concat(PAGE_STYLE, "</style>"));
  out.lines([
    "</head>",
    "<body>",
    "<h1>" + pageText(choices.heading) + "</h1>",
    serverBlock("for (var n = 0; n < problems.length; n++) {"),
    '<p class="problem" role="alert">' + backquoted("problems[n]") + "</p>",
    serverBlock("}")
  ]);
  writeReplies(out, choices);
  out.open('<form method="post">');
  writeItem(out, choices.request, requestSide(choices.request));
  out.line("<p><button>Send</button></p>");
  out.close("</form>");
  out.lines(["</body>", "</html>"]);
  return out.text;
}

function writeReplies(out, choices) {
  out.line(serverBlock("if (reply) {"));
  out.open('<section id="reply">');
  out.line("<h2>Reply " + backquoted("rc") + "</h2>");
  if (choices.hasTransaction) out.line("<p>The transaction is " + backquoted("transaction.status") + ".</p>");
  var opening = "";
  choices.replies.forEach(function (reply) {
    var test = reply.condition === null ? "" : "if (" + reply.condition + ") ";
    if (opening || test) out.line(serverBlock(opening + test + "{"));
    writeItem(out, reply.layout, replySide(reply.layout));
    if (test) opening = "} else ";
  });
  if (opening && choices.replies[choices.replies.length - 1].condition !== null) {
    out.lines([serverBlock("} else {"), '<p class="problem">This page has no layout for that reply code.</p>']);
  }
  if (opening) out.line(serverBlock("}"));
  out.close("</section>");
  out.line(serverBlock("}"));
}
