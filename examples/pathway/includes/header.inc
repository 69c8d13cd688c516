<!doctype html>
<html lang="en">
<head>
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>`title` · Pathway examples</title>
<link rel="stylesheet" href="`root`style.css">
</head>
<body>
<nav>
  <a href="`root`index.atp">Pathway examples</a>
  <a href="`root`homebank/address.atp">Address</a>
  <a href="`root`homebank/transfer.atp">Transfer</a>
  <a href="`root`employee/index.atp">Employees</a>
</nav>
<main>
<h1>`title`</h1>
