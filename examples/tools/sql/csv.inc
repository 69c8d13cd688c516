/** Sends all the rows of a running query as a download and ends the page. On an SQL error it sends nothing and returns. */
function sendCsv(query, columns) {
  var lines = [columns.map(function (column) { return csvCell(column.heading, false); }).join(",")];
  while (doSQLNext(query)) {
    var cells = [];
    for (var i = 0; i < columns.length; i++) {
      cells.push(csvCell(shown(columns[i], doSQLColumnValue(query, i)), columns[i].kind == "number"));
    }
    lines.push(cells.join(","));
  }
  if (doSQLError(query)) return;
  var name = field("label").replace(/[^\w-]+/g, "-").replace(/^-|-$/g, "") || "query";
  atp.response.setHeader("Content-Type", "text/csv");
  atp.response.setHeader("Content-Disposition", 'attachment; filename="' + name + '.csv"');
  // Excel takes a file for UTF-8 only if it starts with a byte order mark.
  atp.print("\ufeff", lines.join("\r\n"), "\r\n");
  atp.quit();
}

/** NULL is an empty cell, and empty text is "". Text that a spreadsheet would take for a formula gets an apostrophe. */
function csvCell(value, isNumber) {
  if (value == null) return "";
  if (isNumber) return value;
  return '"' + value.replace(/^(?=\s*[-=+@]|[\t\r])/, "'").replace(/"/g, '""') + '"';
}
