var LONGEST_MESSAGE = 31000;
var LAYOUT_OPTIONS = [
  { value: "dictionary", label: "Use dictionary at runtime" },
  { value: "imbedded", label: "Imbedded definitions" },
  { value: "constructors", label: "atp.field constructors" }
];

/** What the form asks for. A condition is script, or null for `default`. It is usable if it has no `problems`. */
function readChoices() {
  var problems = [];
  function conditionIn(name, label) {
    if (/^\s*(default)?\s*$/i.test(field(name))) return null;
    try {
      return readCondition(field(name));
    } catch (error) {
      problems.push(label + ": " + error.message + ".");
      return "false";
    }
  }

  var request = layoutNamed(field("request"));
  if (!request) problems.push("Choose the layout of the request.");
  else if (request.length > LONGEST_MESSAGE && !isVariable(request)) {
    problems.push(request.name + " has " + request.length + " bytes, and a message holds at most " + LONGEST_MESSAGE + ".");
  }

  var replies = definitions.filter(function (each) { return field("reply." + each.name); }).map(function (each) {
    return { layout: layoutNamed(each.name), condition: conditionIn("when." + each.name, "Reply Code of " + each.name) };
  });
  var defaults = replies.filter(function (reply) { return reply.condition === null; });
  if (defaults.length > 1) problems.push("Only one reply can be the default. Give the others a Reply Code.");
  if (!field("server").trim()) problems.push("Name the server class.");

  return {
    problems: problems,
    dictionary: dictionaryName,
    request: request,
    replies: replies.filter(function (reply) { return reply.condition !== null; }).concat(defaults),
    pathmon: field("pathmon").trim() || "=TANDEM_PATHMON_NAME",
    serverClass: field("server").trim(),
    stringType: field("language") == "c" ? "c" : "cobol",
    isIeee: field("ieee") != "",
    hasTransaction: field("tmf") != "",
    commitCondition: field("tmf") ? conditionIn("commit", "Commit condition") : null,
    layoutOption: field("layouts", "dictionary"),
    heading: field("heading").trim() || (request ? labelOf(request) : ""),
    hasStyle: field("style") != ""
  };
}

function isVariable(layout) {
  return itemsOf(layout).some(function (item) { return item.depending_on; });
}
