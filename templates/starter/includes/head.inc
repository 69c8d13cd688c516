<!doctype html>
<html lang="en">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>`title`</title>
<link rel="stylesheet" href="style.css">
