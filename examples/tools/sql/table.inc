<h2>`viewed.name` <span class="hint">`viewed.isView ? "view" : "table"``viewed.written == viewed.name ? "" : ", " + viewed.written`</span></h2>
<div class="actions">
  <a class="button" href="`linkTo("query.atp", { sql: "select * from " + viewed.written + " browse access" })`">Show rows</a>
  <a class="button quiet" href="explorer.atp?use.`atp.escape(viewed.name)`=on">Query this `viewed.isView ? "view" : "table"`</a>
</div>
<div class="scroll" tabindex="0" role="region" aria-label="Columns">
  <table class="data">
    <thead><tr><th scope="col">Column</th><th scope="col">Type</th><th scope="col">Null</th><th scope="col">Default</th><th scope="col">Heading</th></tr></thead>
    <tbody>
<SERVER>for (column of viewed.columns) {</SERVER>
      <tr>
        <th scope="row">`column.colname` <span class="hint">`isKeyColumn(viewed, column) ? "key" : ""`</span></th>
        <td class="mono">`column.datatype`</td>
        <td>`column.nullallowed == "Y" ? "yes" : "no"`</td>
        <td class="mono">`column.nullallowed == "N" && column.defaultvalue == "NULL" ? "" : column.defaultvalue`</td>
        <td>`column.heading`</td>
      </tr>
<SERVER>}</SERVER>
    </tbody>
  </table>
</div>
<SERVER>if (viewed.isView) {</SERVER>
<h3>Definition</h3>
<pre class="code" tabindex="0">`viewed.text`</pre>
<SERVER>} else {</SERVER>
<h3>Keys, indexes and constraints</h3>
<div class="scroll" tabindex="0" role="region" aria-label="Keys, indexes and constraints">
  <table class="data">
    <thead><tr><th scope="col">Kind</th><th scope="col">Name</th><th scope="col">On</th></tr></thead>
    <tbody>
      <tr><td>Primary key</td><td></td><td class="mono">`keyText(viewed.key) || "none"`</td></tr>
<SERVER>  for (var index of viewed.indexes) {</SERVER>
      <tr><td>`index.uniquevalue == "Y" ? "Unique index" : "Index"`</td><td>`index.indexname`</td><td class="mono">`keyText(index.key)`</td></tr>
<SERVER>  }
  for (var constraint of viewed.constraints) {</SERVER>
      <tr><td>Constraint</td><td>`constraint.constraintname`</td><td class="mono">`constraint.constrainttext`</td></tr>
<SERVER>  }</SERVER>
    </tbody>
  </table>
</div>
<SERVER>}</SERVER>
