<!doctype html>
<html lang="en">
<head>
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>`title` · Guestbook</title>
<link rel="stylesheet" href="style.css">
<link rel="icon" href="icon.svg">
</head>
<body>
<SERVER>
function tab(page, label) {
  var isHere = atp.request.SCRIPT_NAME.endsWith("/" + page);
</SERVER>
    <a href=`page` aria-current=`isHere ? "page" : "false"`>`label`</a>
<SERVER>
}
</SERVER>
<header>
  <a class="brand" href="index.atp"><img src="icon.svg" alt="" width="28" height="28"> Guestbook</a>
  <nav>
<SERVER>
tab("index.atp", "Entries");
tab("sign.atp", "Sign");
tab("upload.atp", "Upload");
tab("request.atp", "Request");
</SERVER>
  </nav>
</header>
<main>
<h1>`title`</h1>
