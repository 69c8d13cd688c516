<!-- #include file="database.inc" --><SERVER>
// The cookie is "customer.expiry.visit.signature". Before sign-in the customer is 0.
var SESSION_SECONDS = 15 * 60;
var secret = readSecret();
var session = readSession();
var isPost = atp.request.REQUEST_METHOD == "POST";
var problem = "", notice = "", customerName = "";

atp.response.setHeader("Cache-Control", "no-store");
atp.response.setHeader("Content-Security-Policy", "default-src 'self'; form-action 'self'; frame-ancestors 'none'");

// Another site can make the browser send our cookie, but cannot read this token from our forms.
var token = signature(secret, "form " + session.visit);
if (isPost && !isSameSecret(field("token"), token)) leaveFor("signin.atp?why=expired");

function readSecret() {
  var sql = run('select secret from =secret where purpose = "cookie" for browse access');
  if (nextRow(sql)) return sql.column_value[0];
  // If two first requests race, one insert fails and both then read the same key.
  var insert = new atp.SQL('insert into =secret values ("cookie", ?secret)');
  if (!insert.execute(randomText() + randomText()) && insert.sqlcode != DUPLICATE_KEY) throw new Error(insert.sqlca);
  return readSecret();
}

function readSession() {
  var parts = /(?:^|; *)homebank=((\d+)\.(\d+)\.(\w+))\.(\w+)/.exec(atp.request.HTTP_COOKIE || "");
  var isValid = parts && isSameSecret(parts[5], signature(secret, "cookie " + parts[1])) && Number(parts[3]) > Date.now();
  return isValid ? { customer: parts[2], visit: parts[4] } : { customer: "0", visit: randomText() };
}

function writeSession(customer, visit) {
  var text = customer + "." + (Date.now() + SESSION_SECONDS * 1000) + "." + visit;
  var options = { httpOnly: true, sameSite: "Lax", secure: atp.request.HTTPS == "ON" };
  atp.response.setCookie("homebank", text + "." + signature(secret, "cookie " + text), options);
}

// A field of the request, as one line of text.
function field(name) {
  var value = atp.request[name];
  return typeof value == "string" ? value.replace(/[\x00-\x1f]/g, " ").trim() : "";
}

function leaveFor(page) {
  atp.response.redirect(page, 303);
  atp.quit();
}
</SERVER>
