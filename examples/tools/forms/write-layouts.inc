// The three ways in which a generated page gets its layouts.

/** With the ending, a layout named `request` or `default` is no trouble. */
function variableOf(layout) {
  return layout.name + "_def";
}

function writeLayouts(out, choices) {
  var layouts = [choices.request];
  choices.replies.forEach(function (reply) {
    if (reply.layout.name != choices.request.name) layouts.push(reply.layout);
  });
  if (choices.layoutOption == "constructors") writeConstructedLayouts(out, layouts);
  else if (choices.layoutOption == "imbedded") writeImbeddedLayouts(out, layouts);
  else writeDictionaryLayouts(out, layouts, choices.dictionary);
}

function writeDictionaryLayouts(out, layouts, name) {
  var names = [name].concat(layouts.map(function (layout) { return layout.name; }));
  out.line("var ddl = new atp.dictionary(" + names.map(scriptString).join(", ") + ");");
  layouts.forEach(function (layout, index) {
    // `element` is an array too, and keeps its own length.
    out.line("var " + variableOf(layout) + " = ddl.element" + (layout.name == "length" ? "[" + index + "]" : "." + layout.name) + ";");
  });
}

function writeConstructedLayouts(out, layouts) {
  layouts.forEach(function (layout) {
    writeConstructors(out, layout);
    out.line("var " + variableOf(layout) + " = def_" + layout.name + "();");
  });
}

function writeImbeddedLayouts(out, layouts) {
  out.lines([
    "// A row has name, level, type, structure, offset, length, decimals, bit offset, bit length, multipliers and occurs.",
    "function buildLayout(rows) {",
    "  var groups = [];",
    "  for (var i = 0; i < rows.length; i++) {",
    "    var r = rows[i], level = r[1];",
    "    groups[level] = new atp.field(r[0], level, r[2], r[3], r[4], r[5], r[6], r[7], r[8], r[9], r[10], r[11]);",
    "    if (level > 0) groups[level - 1][r[0]] = groups[level];",
    "  }",
    "  return groups[0];",
    "}"
  ]);
  layouts.forEach(function (layout) {
    out.open("var " + variableOf(layout) + " = buildLayout([");
    itemsOf(layout).forEach(function (item) { out.line("  ".repeat(item.level) + "[" + constructorArguments(item) + "],"); });
    out.close("]);");
  });
}
