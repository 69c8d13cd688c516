<SERVER>
// A field of the request as trimmed text, which is empty if it was not sent.
function field(name) {
  return String(atp.request[name] || "").trim();
}

function plural(count, one, many) {
  return count + " " + (count == 1 ? one : many);
}
</SERVER>
