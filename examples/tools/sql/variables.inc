// A statement's result columns and `?` variables, as atp.sqlvar describes them.

/** "char", "varchar", "number", "datetime" or "interval". */
function kindOf(described) {
  var code = described.data_type_code;
  return code < 64 ? "char" : code < 130 ? "varchar" : code < 192 ? "number" : code == 192 ? "datetime" : "interval";
}

function columnsOf(sql) {
  var columns = [];
  for (var i = 0; i < sql.column_name.length; i++) {
    var name = sql.column_name[i];
    columns.push({ name: name, heading: name.replace(/.*\./, "") || "column " + (i + 1), kind: kindOf(new atp.sqlvar(sql, i, 0)) });
  }
  var headings = columns.map(function (column) { return column.heading; });
  for (i = 0; i < columns.length; i++) {
    if (headings.indexOf(headings[i]) != headings.lastIndexOf(headings[i])) columns[i].heading = columns[i].name;
  }
  return columns;
}

/** Each with what the request says of it: the field `v.NAME` holds its value, and `null.NAME` makes it NULL. */
function variablesOf(sql) {
  var variables = [];
  for (var i = 0; i < sql.variables.length; i++) {
    var key = sql.variables[i] || String(i + 1);
    var described = new atp.sqlvar(sql, i, 1);
    var variable = {
      key: key,
      kind: kindOf(described),
      wanted: wantedFor(described),
      text: field("v." + key),
      isNull: field("null." + key) != ""
    };
    variable.isGiven = variable.isNull || atp.request["v." + key] !== undefined;
    variable.fault = variable.isGiven && !variable.isNull ? faultOf(variable, described, sql.statement_type) : "";
    variables.push(variable);
  }
  return variables;
}

function wantedFor(described) {
  switch (kindOf(described)) {
    case "number":
      return described.numeric_scale ? "a number with " + counted(described.numeric_scale, "decimal") : "a number";
    case "datetime":
      return DATE_FORMS[described.date_time_interval_range] || "a date or time";
    case "interval":
      return "an interval";
    default:
      return "text";
  }
}

var DATE_FORMS = { 9: "YYYY-MM-DD", 11: "YYYY-MM-DD:HH:MM", 12: "YYYY-MM-DD:HH:MM:SS", 13: "YYYY-MM-DD:HH:MM:SS.F", 24: "HH:MM:SS" };

/** Without `strictData`, a slip of the hand would be taken for 0, or cut short, and the statement would run. */
function faultOf(variable, described, statementType) {
  if (variable.kind == "number" && !/^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(variable.text)) {
    return "?" + variable.key + " must be a number.";
  }
  var isStored = statementType != SELECT && /char$/.test(variable.kind) && described.length < 32767;
  if (isStored && Array.from(variable.text.replace(/ +$/, "")).length > described.length) {
    return "?" + variable.key + " holds at most " + counted(described.length, "character") + ".";
  }
  return "";
}

/** A value without the blanks that pad a CHAR. */
function shown(column, value) {
  return value != null && column.kind == "char" ? value.replace(/ +$/, "") : value;
}
