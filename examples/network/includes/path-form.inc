<SERVER>
// The visitor picks the path alone. A page that fetched any address given to it would open its own network to all.
var path = String(atp.request.path || "/rates.xml").replace(/^\/?/, "/");
var origin = "http://127.0.0.1:" + localWebPort();
</SERVER>
<form>
  <label>Path on the example's own web server <input name="path" value=`path`></label>
  <button>Fetch</button>
</form>
