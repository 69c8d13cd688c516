<!-- #include file="menu.inc" --><!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>`field("label") ? field("label") + " · " : ""``title`</title>
<link rel="icon" href="`toolsHome`icon.svg">
<link rel="stylesheet" href="`toolsHome`style.css">
</head>
<body>
<a class="skip" href="#main">Skip to the content</a>
<header>
  <a class="brand" href="`toolsHome`">ATP tools</a>
  <nav aria-label="Tools">
<SERVER>for (var menuIndex = 0; menuIndex < TOOLS.length; menuIndex++) { var menuTool = TOOLS[menuIndex];</SERVER>
    <a href="`toolsHome + menuTool.path`" aria-current="`isCurrentTool(menuTool) ? "page" : "false"`">`menuTool.label`</a>
<SERVER>}</SERVER>
  </nav>
</header>
<main id="main" tabindex="-1">
<h1>`title`</h1>
