/** Twelve rows, as in TechEmpower's fortunes test: one holds markup and one is not Latin. The wording is ours. */
export const MESSAGES = [
  "A journey of a thousand miles begins with a missing semicolon.",
  "The cache that you trust today is the bug that you chase tomorrow.",
  "Measure twice, then measure on a quiet machine.",
  "No backup exists until it has been restored.",
  "A comment that says what the code does will soon say what it did.",
  "Good things come to those who await.",
  "The fastest query is the one that is never sent.",
  "Every lock is short until the month ends.",
  "Round late & round once.",
  "Old code never dies; it gets a new front end.",
  "<script>alert(1)</script> is only text here.",
  "急がば回れ",
];
