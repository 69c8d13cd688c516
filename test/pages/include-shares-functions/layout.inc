<SERVER>function heading(title) {</SERVER><h1>`title`</h1>
<SERVER>}
function unused() { return 0 }</SERVER>