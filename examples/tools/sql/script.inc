// Written whole, either tag would count as one of this file's own.
var OPEN = "<" + "SERVER>";
var CLOSE = "</" + "SERVER>";

/** A piece of a page that runs the statement, with each `?` taken from the request field of its name. */
function scriptFor(sql, columns, variables) {
  var values = variables.map(function (variable) {
    if (variable.isNull) return "null";
    return "atp.request." + (/^\d/.test(variable.key) ? "value" : "") + variable.key + ' || ""';
  });
  var lines = sql.statement_type == SELECT ? selectLines(columns, values) : changeLines(values);
  return [OPEN, "var sql = new atp.SQL(" + statementLiteral(sql.statement) + ");"].concat(lines, "").join("\n");
}

/** Line ends are kept, since one may end a comment. */
function statementLiteral(statement) {
  var lines = statement.match(/[^\n]*\n|[^\n]+/g).map(scriptString);
  return lines.length == 1 ? lines[0] : "\n  " + lines.join(" +\n  ") + "\n";
}

function selectLines(columns, values) {
  var lines = ["if (sql.sqlcode >= 0) sql.execute(" + values.join(", ") + ");", CLOSE, "<table>", "  <tr>"];
  for (var i = 0; i < columns.length; i++) lines.push("    <th>" + atp.escapeHTML(columns[i].heading) + "</th>");
  lines.push("  </tr>", OPEN + "while (sql.next()) {" + CLOSE, "  <tr>");
  for (i = 0; i < columns.length; i++) lines.push("    <td>`sql.column_value[" + i + '] || ""`</td>');
  return lines.concat(
    "  </tr>",
    OPEN + "}" + CLOSE,
    "</table>",
    OPEN + "if (sql.sqlcode < 0) {" + CLOSE + "<p>SQL error `sql.sqlcode`</p>" + OPEN + "} sql.close();" + CLOSE
  );
}

function changeLines(values) {
  return [
    "// Check here who is asking, and the values.",
    'if (atp.request.REQUEST_METHOD == "POST") {',
    "  var tx = new atp.transaction();",
    "  if (sql.sqlcode >= 0 && sql.execute(" + values.concat("tx").join(", ") + ")) tx.commit();",
    "  else tx.rollback();",
    '  atp.print(tx.status == "committed" ? "Done." : "Not done: SQL code " + sql.sqlcode + ", transaction error " + tx.error);',
    "}",
    "sql.close();",
    CLOSE
  ];
}
