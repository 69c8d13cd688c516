</main>
<footer>An Active Transaction Page, compiled by atpc.</footer>
</body>
</html>
