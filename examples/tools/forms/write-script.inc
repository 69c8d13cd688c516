// The script of a generated page: it checks the form, fills the request, sends it and ends the transaction.

/** The loop variable of the innermost table that an item is in. */
function indexOfRow(item) {
  return "ijklmnp".charAt(item.tables.length - 1);
}

/** The arguments of setData and getData that find the item. */
function placeOf(item, layout) {
  return [referenceTo(item, variableOf(layout))].concat(item.tables.map(indexOfRow)).join(", ");
}

/** The name of the item's input, such as `order.line.0.sku`. `spell` gives the text for a loop variable. */
function inputNameOf(item, spell) {
  return item.path.map(function (name, level) {
    var table = item.tables.find(function (each) { return each.level == level; });
    return table ? name + "." + spell(indexOfRow(table)) : name;
  }).join(".");
}

function inputNameScript(item) {
  return ('"' + inputNameOf(item, function (index) { return '" + ' + index + ' + "'; }) + '"').replace(/ \+ ""$/, "");
}

function loopOver(table, count) {
  var index = indexOfRow(table);
  return "for (var " + index + " = 0; " + index + " < " + count + "; " + index + "++) {";
}

function writeScript(out, choices) {
  var layout = choices.request;
  writeLayouts(out, choices);
  out.lines([
    'var REPLY_CODE = new atp.field("rc", 0, "Binary 16 signed", 2, 0, 2, 0, 0, 0, [0,0,0,0,0,0,0], 1);',
    "",
    'var isPosted = atp.request.REQUEST_METHOD == "POST";',
    "var request = new atp.buffer(" + scriptString(choices.stringType) + ");",
    "var problems = [];",
    "var reply = null, rc = 0;"
  ]);
  if (choices.isIeee) out.line("request.ieee = true;");
  if (choices.hasTransaction) out.line("var transaction = new atp.transaction();");
  writeHelpers(out, choices);

  out.open("if (isPosted) {");
  writePuts(out, layout, layout);
  if (!isVariable(layout)) out.line("request.data_length = " + propertyOf(layout, variableOf(layout), "length") + ";");
  out.close("}");
  out.line("");

  out.open("if (isPosted && problems.length == 0) {");
  var target = scriptString(choices.pathmon) + ", " + scriptString(choices.serverClass);
  out.lines([
    "request.send(" + target + (choices.hasTransaction ? ", transaction);" : ");"),
    "if (request.error == 0) {",
    "  reply = request.reply;",
    "  rc = Number(reply.getData(REPLY_CODE));",
    "} else {",
    '  problems.push("The send failed with error " + request.error + ". " + request.pathsend_error_text + ".");',
    "}"
  ]);
  if (choices.hasTransaction) {
    out.lines([
      "if (reply" + (choices.commitCondition ? " && (" + choices.commitCondition + ")" : "") + ") {",
      "  transaction.commit();",
      '  if (transaction.error != 0) problems.push("The commit failed with error " + transaction.error + ".");',
      "} else {",
      "  transaction.rollback();",
      "}"
    ]);
  }
  out.close("}");
}

function writeHelpers(out, choices) {
  out.lines([
    "",
    "function entered(name, initial) {",
    '  return String((isPosted ? atp.request[name] : initial) || "");',
    "}",
    "",
    "/** Moves an input to the request. An empty one is sent as the value of blank. */",
    "function put(name, pattern, blank, field, ...subscripts) {",
    "  var text = entered(name);",
    "  try {",
    '    if (text != "" && !pattern.test(text)) problems.push(name + " is not valid.");',
    '    else request.setData(text == "" ? blank : text, field, ...subscripts);',
    "  } catch (error) {",
    '    problems.push(name + ": " + error.message + ".");',
    "  }",
    "}",
    ""
  ]);
  if (!isVariable(choices.request)) return;
  out.lines([
    "/** How many rows of a table there are, up to the last that has anything in it. */",
    "function rowsFilled(prefix, least, most) {",
    "  var count = least;",
    "  atp.request.variables.forEach(function (name) {",
    "    var row = name.indexOf(prefix) == 0 ? parseInt(name.slice(prefix.length), 10) : -1;",
    '    if (row >= count && row < most && entered(name) != "") count = row + 1;',
    "  });",
    "  return count;",
    "}",
    ""
  ]);
}

function writePuts(out, item, layout) {
  if (item.redefines) return out.line("// " + item.name + " shares another item's bytes, and is left out.");
  if (tableCountedBy(item, layout)) return;
  var count = propertyOf(item, variableOf(layout), "occurs_max");
  if (item.depending_on) {
    var prefix = inputNameScript(item).replace(/ \+ \w$/, "");
    out.line("var " + item.name + "_rows = rowsFilled(" + prefix + ", " + item.occurs_min + ", " + count + ");");
    count = item.name + "_rows";
    out.line("request.setData(String(" + count + "), " + placeOf(counterOf(item, layout), layout) + ");");
  }
  if (item.repeats) out.open(loopOver(item, count));
  if (item.isGroup) item.children.forEach(function (member) { writePuts(out, member, layout); });
  else {
    var blank = item.nullable ? "null" : kindOf(item) == "text" ? '""' : '"0"';
    out.line("put(" + [inputNameScript(item), "/^" + patternOf(item) + "$/", blank, placeOf(item, layout)].join(", ") + ");");
  }
  if (item.repeats) out.close("}");
}

/** What may be typed for an item. It suits both a regular expression and the `pattern` attribute. */
function patternOf(item) {
  var float = "-?\\d*\\.?\\d+([eE]-?\\d+)?", decimals = item.data.decimals;
  switch (kindOf(item)) {
    case "text": return ".{0," + roomOf(item) + "}";
    case "float": return float;
    case "complex": return float + "(," + float + ")?";
    case "logical": return "[01]";
    case "enum": return "(" + Object.values(item.data.members).join("|") + ")";
    default: return decimals > 0 ? "-?(\\d+|\\d*\\.\\d{1," + decimals + "})" : "-?\\d+";
  }
}
