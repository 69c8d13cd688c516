// Builds a query from the Explorer's form. Names come from the catalog and values stay `?`, so no typed text enters it.

var CONDITIONS = ["=", "<>", "<", "<=", ">", ">=", "like", "is null", "is not null"];

/** Gives each column of the described tables its place in the form and what was chosen for it, and each table its joins. */
function readChoices(tables) {
  var isSent = field("built") != "";
  var earlier = [];
  var aliases = [];
  for (var table of tables) {
    table.alias = unusedName(table.file.charAt(0), aliases);
    for (var column of table.columns) {
      column.written = (tables.length > 1 ? table.alias + "." : "") + column.colname;
      column.isKey = isKeyColumn(table, column);
      column.table = table;
      column.isShown = isSent ? field("show." + column.written) != "" : column.colclass == "U";
      column.condition = oneOf(CONDITIONS, field("where." + column.written));
      column.order = oneOf(["asc", "desc"], field("order." + column.written));
    }
    table.earlier = earlier;
    table.joins = earlier.length ? readJoins(table, isSent) : [];
    earlier = earlier.concat(table.columns);
  }
}

/** SQL/MP has no foreign keys, so a join is guessed: a key column, and a column of that name in the other table. */
function readJoins(table, isSent) {
  var guesses = [];
  for (var column of table.columns) {
    var other = table.earlier.find(function (each) { return refersTo(each, column) || refersTo(column, each); });
    if (other) guesses.push({ own: column.written, other: other.written });
  }
  if (!guesses.length) guesses.push({ own: "", other: "" });
  return guesses.map(function (guess, i) {
    var id = table.alias + "." + i;
    return {
      id: id,
      own: isSent ? oneOf(table.columns.map(writtenOf), field("join." + id)) : guess.own,
      other: isSent ? oneOf(table.earlier.map(writtenOf), field("to." + id)) : guess.other
    };
  });
}

/** Two tables that each have a key `id` are not joined by it, but `customer_id` refers to `id` of `customer`. */
function refersTo(column, key) {
  if (!key.isKey || key.colclass != "U") return false;
  if (column.colname == key.table.file + "_" + key.colname) return true;
  return column.colname == key.colname && key.colname != "id";
}

/** "" if no column is to be shown. */
function buildQuery(tables) {
  var shownColumns = [], sources = [], conditions = [], order = [], variables = [];
  for (var table of tables) {
    sources.push(table.written + (tables.length > 1 ? " " + table.alias : ""));
    for (var join of table.joins) if (join.own && join.other) conditions.push(join.own + " = " + join.other);
  }
  for (table of tables) {
    for (var column of table.columns) {
      if (column.isShown) shownColumns.push(column.written);
      if (column.order) order.push(column.written + (column.order == "desc" ? " desc" : ""));
      if (!column.condition) continue;
      var variable = /null$/.test(column.condition) ? "" : " ?" + unusedName(column.colname.slice(0, 28), variables);
      conditions.push(column.written + " " + column.condition + variable);
    }
  }
  if (!shownColumns.length) return "";
  var lines = ["select " + shownColumns.join(", "), "from " + sources.join(", ")];
  if (conditions.length) lines.push("where " + conditions.join("\n  and "));
  if (order.length) lines.push("order by " + order.join(", "));
  return lines.join("\n") + "\nbrowse access";
}

function writtenOf(column) {
  return column.written;
}

function oneOf(allowed, value) {
  return allowed.indexOf(value) < 0 ? "" : value;
}

/** The stem, or the stem with a number; it is added to `taken`. */
function unusedName(stem, taken) {
  var name = stem;
  for (var count = 2; taken.indexOf(name) >= 0; count++) name = stem + count;
  taken.push(name);
  return name;
}
