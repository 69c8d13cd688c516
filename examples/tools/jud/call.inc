// From the matrix to a buffer, and from a buffer back to rows.

/** As in ud, a backslash and two hex digits is that byte, and two backslashes are one. */
function fromUd(text) {
  return text.replace(/\\(\\|[0-9a-f]{2})/gi, function (all, code) {
    return code == "\\" ? code : String.fromCharCode(parseInt(code, 16));
  });
}

function toUd(value, fmlField) {
  var unprintable = fmlField.type_text == "string" ? /[^ -\[\]-~\xa0-\uffff]/g : /[^ -\[\]-~]/g;
  return value.replace(unprintable, function (character) {
    return character == "\\" ? "\\\\" : "\\" + character.charCodeAt(0).toString(16).padStart(2, "0");
  });
}

/** The values of a row, a line for each occurrence. */
function valuesOf(row) {
  var isNumber = /^(short|long|float|double)$/.test(row.field.type_text);
  return row.text.replace(/\r?\n$/, "").split(/\r?\n/).map(function (line) {
    return isNumber ? line.trim() || "0" : fromUd(line);
  });
}

/** setData may read a bad number as far as it goes, which a test driver should not hide. */
function faultOf(value, type) {
  if (/^(short|long)$/.test(type)) return /^[+-]?\d+$/.test(value) ? "" : "is not a whole number";
  if (/^(float|double)$/.test(type)) return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(value) ? "" : "is not a number";
  return type == "char" && value.length > 1 ? "is more than one character" : "";
}

function fillBuffer(buffer, rows, problems) {
  rows.forEach(function (row) {
    valuesOf(row).forEach(function (value, occurrence) {
      var name = row.field.name + "[" + occurrence + "]", fault = faultOf(value, row.field.type_text);
      if (fault) problems.push(name + " " + fault + ".");
      else if (!buffer.setData(value, row.field, occurrence)) problems.push(name + ": " + buffer.error_text);
    });
  });
}

function contentsOf(buffer) {
  var contents = [];
  buffer.getFields().forEach(function (each) {
    for (var i = 0; i < buffer.getOccurrences(each); i++) {
      contents.push({ field: each, occurrence: i, text: toUd(buffer.getData(each, i), each) });
    }
  });
  return contents;
}

/** Gives what happened; null if the rows have faults, which are added to `problems`. */
function callService(setup, rows, problems) {
  var buffer = new atp.fml_buffer(setup.fmlType);
  if (!setup.service) problems.push("Name the service.");
  fillBuffer(buffer, rows, problems);
  if (problems.length) return null;
  var outcome = { request: contentsOf(buffer), transaction: setup.tmf ? new atp.transaction() : undefined };
  buffer.view = setup.view;
  outcome.hasWorked = buffer.tpcall(setup.service, outcome.transaction);
  outcome.buffer = buffer;
  if (outcome.hasWorked && setup.tmf == "commit") outcome.transaction.commit();
  else if (setup.tmf) outcome.transaction.rollback();
  return outcome;
}

/** Script that makes the same call. */
function scriptOfCall(setup, rows) {
  var out = new SourceWriter(), tables = Array.from(new Set(rows.map(function (row) { return row.table; })));
  function variableOf(table) {
    return tables.length > 1 ? "fields" + (tables.indexOf(table) + 1) : "fields";
  }
  tables.forEach(function (table) { out.line("var " + variableOf(table) + " = new atp.fml_table(" + scriptString(table) + ");"); });
  out.line("var request = new atp.fml_buffer(" + scriptString(setup.fmlType) + ");");
  if (setup.view) out.line("request.view = " + scriptString(setup.view) + ";");
  rows.forEach(function (row) {
    valuesOf(row).forEach(function (value, occurrence) {
      var place = variableOf(row.table) + "." + row.field.name + (occurrence ? ", " + occurrence : "");
      out.line("request.setData(" + scriptString(value) + ", " + place + ");");
    });
  });
  if (setup.tmf) out.line("var transaction = new atp.transaction();");
  out.line("var hasWorked = request.tpcall(" + scriptString(setup.service) + (setup.tmf ? ", transaction);" : ");"));
  if (setup.tmf == "commit") out.lines(["if (hasWorked) transaction.commit();", "else transaction.rollback();"]);
  else if (setup.tmf) out.line("transaction.rollback();");
  out.line("if (!hasWorked) atp.print(atp.escapeHTML(request.error_text));");
  return out.text;
}
