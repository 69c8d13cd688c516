var SELECT = 1;
var VERBS = { 2: "inserted", 3: "updated", 4: "deleted" };
/** Servers refuse a longer URL, so the state of a very long statement stays in its form. */
var LONGEST_URL = 6000;

/** ATP asked only whether the variable is present. A field of that name can thus tighten the rule, never loosen it. */
function isSelectOnly() {
  return toolsSite.selectOnly || atp.request.DO_SQL_SELECT_ONLY !== undefined;
}

/** Does what the request asks, and gives what the page is to show. */
function runRequest(state) {
  var result = { columns: [], variables: [], rows: null, error: "", notice: "", done: "", script: "" };
  if (!state.sql) return result;
  // atpc-ignore sql-injection -- to run what is typed is this tool's purpose
  var query = SQLQueryCreate(new atp.SQL(state.sql));
  if ((result.error = doSQLError(query))) return result;
  var isSelect = query.sql.statement_type == SELECT;
  if (!isSelect && isSelectOnly()) {
    atp.response.status = 403;
    result.error = "Only SELECT is allowed here, since DO_SQL_SELECT_ONLY is set.";
    return result;
  }

  result.columns = columnsOf(query.sql);
  result.variables = variablesOf(query.sql);
  result.script = scriptFor(query.sql, result.columns, result.variables);
  for (var i = 0; i < result.variables.length; i++) {
    var variable = result.variables[i];
    if (variable.isNull) state["null." + variable.key] = "on";
    else if (variable.isGiven) state["v." + variable.key] = variable.text;
    else result.notice = "Give each ? its value, then run the statement.";
    result.error = result.error || variable.fault;
    doAddVariable(query, variable.isNull ? null : variable.text);
  }
  if (result.error || result.notice) return result;

  if (isSelect) readRows(query, state, result);
  else if (isPost() && !field("action")) change(query, result);
  else result.notice = "This statement is not a SELECT, and has not been run. Press Run to run it.";
  doSQLClose(query);
  return result;
}

function readRows(query, state, result) {
  var isExport = field("action") == "csv";
  if (isPost() && !isExport && linkTo("query.atp", state).length <= LONGEST_URL) {
    atp.response.redirect(linkTo("query.atp", state), 303);
    atp.quit();
  }
  if (!isExport) {
    query.maxrows = state.rows;
    query.skiprows = state.skip || 0;
  }
  var rows = [];
  if (doSQLExecute(query)) {
    if (isExport) sendCsv(query, result.columns);
    else while (doSQLNext(query)) rows.push(Array.from(result.columns, function (column, i) { return shown(column, doSQLColumnValue(query, i)); }));
  }
  result.error = doSQLError(query);
  result.rows = result.error ? null : rows;
  result.hasMore = query.hasMore;
}

function change(query, result) {
  var verb = VERBS[query.sql.statement_type];
  if (verb) query.transaction = new atp.transaction();
  if (!doSQLExecute(query)) {
    result.error = doSQLError(query);
    doTMFrollback(query);
  } else if (!doTMFcommit(query)) {
    result.error = "The transaction is " + query.transaction.status + ", with file-system error " + query.transaction.error + ".";
  } else {
    result.done = verb ? counted(query.sql.records_used, "row") + " " + verb + "." : "Done.";
  }
}
