<!doctype html>
<html lang="en">
<head>
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>`title` · Homebank</title>
<link rel="stylesheet" href="style.css">
<link rel="icon" href="icon.svg">
</head>
<body>
<SERVER>
function tab(page, label) {
</SERVER>
    <a href=`page` aria-current=`atp.request.SCRIPT_NAME.endsWith("/" + page) ? "page" : "false"`>`label`</a>
<SERVER>
}
if (problem) atp.response.status = 422;
</SERVER>
<header>
  <a class="brand" href="index.atp"><img src="icon.svg" alt="" width="30" height="30"> Homebank</a>
<SERVER>if (customerName) {</SERVER>
  <nav>
<SERVER>
  tab("index.atp", "Accounts");
  tab("statement.atp", "Statement");
  tab("transfer.atp", "Transfer");
  tab("address.atp", "Address");
</SERVER>
  </nav>
  <form method="post" action="signout.atp">
    <input type="hidden" name="token" value=`token`>
    <button class="quiet">Sign out</button>
  </form>
<SERVER>}</SERVER>
</header>
<main>
<SERVER>if (customerName) {</SERVER>
<p class="who">`customerName`</p>
<SERVER>}</SERVER>
<h1>`title`</h1>
<SERVER>if (problem) {</SERVER>
<p class="problem" role="alert">`problem`</p>
<SERVER>} else if (notice) {</SERVER>
<p class="notice" role="status">`notice`</p>
<SERVER>}</SERVER>
