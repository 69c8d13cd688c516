</main>
<footer>`toolsSite.name` · signed in as `atp.request.REMOTE_USER`</footer>
<!-- #include file="conveniences.inc" -->
</body>
</html>
