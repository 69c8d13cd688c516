<SERVER>var thisPage = atp.request.SCRIPT_NAME.replace(/.*\//, "");</SERVER>
<link rel="stylesheet" href="`toolsHome`messages.css">
<form class="row" action="`thisPage`">
  <label>Dictionary <input name="dictionary" value="`dictionaryName`" size="32" list="dictionaries" class="mono" required></label>
  <button class="`definitions ? "quiet" : ""`">Set Dictionary</button>
  <a class="button quiet" href="`thisPage`">Reset</a>
  <datalist id="dictionaries"><SERVER>toolsSite.dictionaries.forEach(function (name) {</SERVER><option value="`name`"><SERVER>});</SERVER></datalist>
</form>
<SERVER>if (dictionaryError) {</SERVER>
<p class="notice error" role="alert"><code>`dictionaryName`</code> has an error: `dictionaryError`</p>
<SERVER>} else if (dictionaryName && !definitions) {</SERVER>
<p class="notice error" role="alert"><code>`dictionaryName`</code> is no dictionary of this site.</p>
<SERVER>}
if (!definitions && toolsSite.dictionaries.length == 0) {</SERVER>
<p class="muted">This site has no dictionary. Add DDL source to it, in a file whose name ends in <code>.ddl</code>.</p>
<SERVER>} else if (!definitions) {</SERVER>
<h2>Dictionaries of this site</h2>
<ul class="list">
<SERVER>  toolsSite.dictionaries.forEach(function (name) {</SERVER>
  <li><a class="mono" href="`linkTo(thisPage, { dictionary: name })`">`name`</a></li>
<SERVER>  });</SERVER>
</ul>
<SERVER>} else if (definitions.length == 0) {</SERVER>
<p class="notice">This dictionary has no layouts.</p>
<SERVER>}</SERVER>
