/** A field of the request as a string; `fallback`, or "", if it was not sent. */
function field(name, fallback) {
  var value = atp.request[name];
  return value === undefined ? fallback || "" : String(value);
}

/** `page?a=1&b=2` from `{ a: 1, b: 2 }`, without the fields that are null or undefined. */
function linkTo(page, fields) {
  var pairs = [];
  for (var name in fields) {
    if (fields[name] != null) pairs.push(atp.escape(name) + "=" + atp.escape(fields[name]));
  }
  return pairs.length ? page + "?" + pairs.join("&") : page;
}

/** A string literal for generated script. It cannot end a SERVER block, a script element or a backquote. */
function scriptString(value) {
  return JSON.stringify(String(value)).replace(/<(?=[\/!a-z])|[\x60\u2028\u2029]/gi, function (character) {
    return "\\u" + (0x10000 + character.charCodeAt(0)).toString(16).slice(1);
  });
}

/** "1 row", "2 rows". */
function counted(count, noun) {
  return count + " " + noun + (count == 1 ? "" : "s");
}
