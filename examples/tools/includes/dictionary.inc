<!-- #include file="layouts.inc" -->

// Opens the dictionary that the request names. dictionary-form.inc asks for one.
var dictionaryName = field("dictionary").trim();
/** What atp.describe gives for each layout; null until a dictionary is open. */
var definitions = null;
var dictionary = null;
/** The first error in its DDL, with the position. */
var dictionaryError = null;

if (dictionaryName) {
  try {
    dictionary = new atp.dictionary(dictionaryName);
    definitions = Array.from(dictionary.element, function (each) { return atp.describe(each); });
  } catch (error) {
    dictionaryError = /has an error: (.*)/.exec(error.message)?.[1];
    atp.response.status = dictionaryError ? 422 : 404;
  }
}

/** Undefined if the dictionary has none of that name. */
function layoutNamed(name) {
  var index = (definitions || []).findIndex(function (each) { return each.name == name; });
  return index < 0 ? undefined : readLayout(dictionary.element[index]);
}
