</main>
<footer>A sample of ATP pages and SQL/MP, compiled by atpc. No real money is kept here.</footer>
</body>
</html>
