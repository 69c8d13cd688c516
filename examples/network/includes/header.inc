<!doctype html>
<html lang="en">
<head>
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>`title` · Network examples</title>
<link rel="stylesheet" href="style.css">
</head>
<body>
<nav><a href="index.atp">Inet.HTTP</a> <a href="url.atp">A URL object</a> <a href="mail.atp">Mail by SMTP</a></nav>
<h1>`title`</h1>
