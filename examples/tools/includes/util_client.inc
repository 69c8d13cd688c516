<script>
/** Whether the text is whole dollars, or dollars and cents: 12, 12.50, $1,234.50. */
function isMoney(s) {
  return /^\$?(\d+|\d{1,3}(,\d{3})+)(\.\d\d)?$/.test(s);
}

function isPositiveInteger(s) {
  return /^0*[1-9]\d*$/.test(s);
}
</script>
