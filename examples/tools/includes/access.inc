/** Ends the page unless the web server has checked a password and, for a POST, the form is one of ours. */
function accessCheck() {
  atp.response.setHeader("Cache-Control", "no-store");
  atp.response.setHeader("X-Frame-Options", "DENY");
  atp.response.setHeader("X-Content-Type-Options", "nosniff");
  atp.response.setHeader("Referrer-Policy", "same-origin");
  // A copy of the tools that nobody has given a password stays shut.
  if (!atp.request.REMOTE_USER) {
    refuse(403, 'The tools need a password. Give their folder one under "paths" in atp.config.json.');
  }
  if (isPost() && !formToken()) refuse(403, "The tools take no form until ATP_TOOLS_USERS is set: their token is made from it.");
  if (isPost() && !(isFromThisOrigin() && atp.request.token === formToken())) {
    refuse(403, "This form is out of date, or is not from the tools. Nothing was done. Go back, reload it and send it again.");
  }
}

/** Do nothing that changes data unless this is true. */
function isPost() {
  return atp.request.REQUEST_METHOD == "POST";
}

/** What each POST must carry in the field `token`. */
function formToken() {
  return toolsSite.token;
}

/** A browser sends the password with any site's form, but also says whose form it is. */
function isFromThisOrigin() {
  if (atp.request.HTTP_SEC_FETCH_SITE) return atp.request.HTTP_SEC_FETCH_SITE == "same-origin";
  var origin = atp.request.HTTP_ORIGIN;
  return !origin || origin.replace(/^https?:\/\//, "") == atp.request.HTTP_HOST;
}

function refuse(status, reason) {
  atp.response.status = status;
  atp.response.setHeader("Content-Type", "text/plain");
  atp.println(reason);
  atp.quit();
}
