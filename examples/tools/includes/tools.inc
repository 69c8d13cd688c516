<SERVER>
// Every tool starts with this file, then sets `title` and includes head.inc.
// It ends without a line end, which would come before the first byte of a download.
<!-- #include file="site.inc" -->
<!-- #include file="access.inc" -->
<!-- #include file="text.inc" -->

/** The way from the page to the home page. The tools work under any path, so all their links are relative. */
var toolsHome = "../";

accessCheck();
</SERVER>