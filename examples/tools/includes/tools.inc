<!-- #include file="site.inc" --><!-- #include file="access.inc" --><!-- #include file="text.inc" --><SERVER>
// Every tool starts with this file, then sets `title` and includes head.inc.

/** The way from the page to the home page. The tools work under any path, so all their links are relative. */
var toolsHome = "../";

accessCheck();
</SERVER>
