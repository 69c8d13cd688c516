// Reads the catalog tables, which are the same on either engine.

/** The rows of a catalog table, as objects by column name. */
function catalogRows(table, order, tablename) {
  var where = tablename ? " where tablename = ?tablename" : "";
  var query = SQLQueryCreate("select * from $system.catalog." + table + where + " order by " + order + " browse access");
  if (tablename) doAddVariable(query, tablename);
  var rows = [];
  doSQLExecute(query);
  while (doSQLNext(query)) {
    var row = {};
    for (var i = 0; i < query.sql.column_name.length; i++) row[lastPart(query.sql.column_name[i])] = doSQLColumnValue(query, i);
    rows.push(row);
  }
  catalogError = catalogError || doSQLError(query);
  doSQLClose(query);
  return rows;
}

/** The first error that reading the catalog met. */
var catalogError = "";

function lastPart(name) {
  return name.slice(name.lastIndexOf(".") + 1);
}

/** Every table and view. `written` is how a statement should name it: by its define, if it has one. */
function listTables() {
  var tables = catalogRows("tables", "tablename").map(function (row) {
    var name = row.tablename;
    return { name: name, file: lastPart(name), place: name.replace(/\.?[^.]*$/, ""), isView: row.tabletype == "VI", written: name };
  });
  for (var define of Object.keys(toolsSite.defines).reverse()) {
    var target = "." + toolsSite.defines[define].toLowerCase().replace(/^\\\w+\./, "");
    var fitting = tables.filter(function (table) { return ("." + table.name).endsWith(target); });
    if (fitting.length == 1) fitting[0].written = define;
  }
  return tables;
}

/** Adds `columns`, `key`, `indexes`, `constraints` and, for a view, `text`. */
function describeTable(table) {
  var keys = catalogRows("keys", "keyseqnumber", table.name);
  var keyOf = function (index) { return keys.filter(function (key) { return key.indexname == index; }); };
  table.columns = catalogRows("columns", "colnumber", table.name);
  table.key = keyOf(table.name);
  table.indexes = catalogRows("indexes", "indexname", table.name);
  for (var index of table.indexes) index.key = keyOf(index.indexname);
  table.constraints = catalogRows("constrnt", "constraintname", table.name);
  for (var view of table.isView ? catalogRows("views", "viewname") : []) {
    if (view.viewname == table.name) table.text = view.viewtext;
  }
  return table;
}

function isKeyColumn(table, column) {
  return table.key.some(function (key) { return key.colname == column.colname; });
}

function keyText(key) {
  return key.map(function (part) { return part.colname + (part.ordering == "D" ? " desc" : ""); }).join(", ");
}
