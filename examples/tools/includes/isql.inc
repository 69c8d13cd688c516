<SERVER>
// SQL for any page; this file needs no other. The names are those of ATP's guide, the details ours.
//
//   var query = SQLQueryCreate("select title from =book where price < ?top");
//   doAddVariable(query, "20.00");
//   doSQLExecute(query);
//   while (doSQLNext(query)) doSQLPrintColumnValue(query, "title");
//   doSQLClose(query);

/** Prepares and runs a statement. It gives at most `maxrows` rows, after the first `skiprows`. */
function SQLQuery(query, tmf, maxrows, skiprows) {
  var made = SQLQueryCreate(query, tmf, maxrows, skiprows);
  doSQLExecute(made);
  return made;
}

/**
 * Prepares a statement, given as text or as an atp.SQL, without running it.
 * `tmf` is true for a transaction of its own, or an atp.transaction to join.
 */
function SQLQueryCreate(query, tmf, maxrows, skiprows) {
  return {
    sql: typeof query == "object" ? query : new atp.SQL(query),
    transaction: tmf && typeof tmf != "object" ? new atp.transaction() : tmf || null,
    values: [],
    maxrows: maxrows > 0 ? maxrows : Infinity,
    skiprows: skiprows > 0 ? skiprows : 0,
    fetched: 0,
    hasMore: false
  };
}

/** Gives the next `?` its value; null stands for NULL. */
function doAddVariable(query, value) {
  query.values.push(value);
}

/** False on an error. The values are used up, so that the query can run again with others. */
function doSQLExecute(query) {
  var values = query.values.concat(query.transaction ? [query.transaction] : []);
  var isPrepared = query.wasRun || query.sql.sqlcode >= 0;
  query.values = [];
  query.fetched = 0;
  query.hasMore = false;
  query.wasRun = isPrepared;
  return isPrepared && query.sql.execute.apply(query.sql, values);
}

/** False after the last row, on an error, or at `maxrows`, where `query.hasMore` tells whether rows were left. */
function doSQLNext(query) {
  do {
    if (!(query.transaction ? query.sql.next(query.transaction) : query.sql.next())) return false;
  } while (++query.fetched <= query.skiprows);
  query.hasMore = query.fetched > query.skiprows + query.maxrows;
  return !query.hasMore;
}

/** `column` is a number from 0, or a name. */
function doSQLColumnValue(query, column) {
  return query.sql.column_value[column];
}

/** Writes the value as text, and nothing for NULL. */
function doSQLPrintColumnValue(query, column) {
  atp.print(atp.escapeHTML(doSQLColumnValue(query, column) || ""));
}

function doSQLGetSQLcode(query) {
  return query.sql.sqlcode;
}

/** The text of the latest error, or "". */
function doSQLError(query) {
  return query.sql.sqlcode < 0 ? query.sql.sqlca : "";
}

function doSQLClose(query) {
  return query.sql.close();
}

/** Whether the work is now committed. Without a transaction it already was. */
function doTMFcommit(query) {
  if (!query.transaction) return true;
  query.transaction.commit();
  return query.transaction.status == "committed";
}

function doTMFrollback(query) {
  if (query.transaction) query.transaction.rollback();
}
</SERVER>