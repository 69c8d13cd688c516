<SERVER>function printOptions(values, chosenValue, blank) {</SERVER><option value="">`blank`</option><SERVER>
  for (var value of values) {</SERVER><option `value == chosenValue ? "selected" : ""`>`value`</option><SERVER>}
}</SERVER>
<form action="explorer.atp">
  <input type="hidden" name="built" value="1">
<SERVER>for (table of chosen) {</SERVER>
  <input type="hidden" name="use.`table.name`" value="on">
  <h2>`table.written` <span class="hint">`chosen.length > 1 ? "as " + table.alias : ""`</span></h2>
<SERVER>  for (var join of table.joins) {</SERVER>
  <div class="actions">
    <label class="check">Join on <select name="join.`join.id`"><SERVER>printOptions(table.columns.map(writtenOf), join.own, "nothing")</SERVER></select></label>
    <label class="check">equal to <select name="to.`join.id`"><SERVER>printOptions(table.earlier.map(writtenOf), join.other, "nothing")</SERVER></select></label>
  </div>
<SERVER>  }</SERVER>
  <div class="scroll">
    <table class="choices">
      <thead><tr><th scope="col">Show</th><th scope="col">Type</th><th scope="col">Condition</th><th scope="col">Order</th></tr></thead>
      <tbody>
<SERVER>  for (column of table.columns) {</SERVER>
        <tr>
          <th scope="row"><label class="check"><input type="checkbox" name="show.`column.written`" `column.isShown ? "checked" : ""`> `column.written`</label></th>
          <td class="mono muted">`column.datatype`</td>
          <td><select name="where.`column.written`" aria-label="Condition on `column.written`"><SERVER>printOptions(CONDITIONS, column.condition, "any")</SERVER></select></td>
          <td><select name="order.`column.written`" aria-label="Order by `column.written`"><SERVER>printOptions(["asc", "desc"], column.order, "none")</SERVER></select></td>
        </tr>
<SERVER>  }</SERVER>
      </tbody>
    </table>
  </div>
<SERVER>}</SERVER>
  <h2 id="query">Query</h2>
<SERVER>if (built) {</SERVER>
  <pre class="code" tabindex="0">`built`</pre>
<SERVER>} else {</SERVER>
  <p class="notice error" role="alert">Choose at least one column to show.</p>
<SERVER>}</SERVER>
  <div class="actions">
    <button name="action" value="run">Run in the Query Tool</button>
    <button class="quiet" formaction="explorer.atp#query">Update the query</button>
    <span class="hint">The Query Tool asks for the value of each condition.</span>
  </div>
  <!-- #include file="bookmark.inc" -->
</form>
