<SERVER>
// Runs a statement with the values that follow it, and a transaction if that comes last.
// Any SQL error ends the page, which rolls back whatever is not committed.
function run(text, ...values) {
  var sql = new atp.SQL(text);
  if (!sql.execute(...values)) throw new Error(sql.sqlca);
  return sql;
}

// Steps to the next row. Unlike a bare next(), it does not take an error for the end.
function nextRow(sql) {
  if (sql.next()) return true;
  if (sql.sqlcode < 0) throw new Error(sql.sqlca);
  return false;
}

var DUPLICATE_KEY = -8227;
</SERVER>
