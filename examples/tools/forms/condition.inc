/**
 * A condition on `rc` as script, rebuilt from its tokens so that nothing else can pass. A number alone is `rc == N`.
 * Throws a SyntaxError that says what was expected.
 */
function readCondition(text) {
  var tokens = text.match(/-?\d+|\w+|[=!<>]=|&&|\|\||\S/g) || [];
  var at = 0;
  if (tokens.length == 1 && isNumber()) tokens.unshift("rc", "==");

  function isNumber() {
    return /^-?\d+$/.test(tokens[at]);
  }
  function accept(token) {
    return tokens[at] == token && ++at > 0;
  }
  function expected(what) {
    return new SyntaxError("expected " + what + (at < tokens.length ? ", not " + tokens[at] : " at the end"));
  }
  function readRc() {
    if (!accept("rc")) throw expected("rc");
    return "rc";
  }
  function readNumber() {
    if (!isNumber() || tokens[at] < -32768 || tokens[at] > 32767) throw expected("a number from -32768 to 32767");
    return String(Number(tokens[at++]));
  }
  function readTerm(mayCompare) {
    if (accept("!")) return "!" + readTerm(false);
    if (accept("(")) {
      var inner = readAll();
      if (!accept(")")) throw expected(")");
      return "(" + inner + ")";
    }
    var left = mayCompare && isNumber() ? readNumber() : readRc();
    if (mayCompare && /^([=!]=|[<>]=?)$/.test(tokens[at])) {
      var operator = tokens[at++];
      return left + " " + operator + " " + (left == "rc" ? readNumber() : readRc());
    }
    if (left != "rc") throw expected("a comparison");
    return left;
  }
  function readAll() {
    var script = readTerm(true);
    while (accept("&&") || accept("||")) script += " " + tokens[at - 1] + " " + readTerm(true);
    return script;
  }

  if (tokens.length > 200) throw new SyntaxError("it is too long");
  var condition = readAll();
  if (at < tokens.length) throw expected(tokens[at] == "=" ? "==" : "&& or ||");
  return condition;
}
