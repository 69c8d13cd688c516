var ROW_BYTES = 16, MOST_ROWS = 48;

/** The stretches of bytes that the layout's fields take, in order, with null for the `item` of a filler. */
function runsOf(layout) {
  var runs = [], end = 0;
  function fillTo(offset) {
    if (offset > end) runs.push({ item: null, label: "filler", start: end, end: offset });
  }
  function add(item, shift, subscripts) {
    if (item.children.length) {
      ownMembers(item).forEach(function (member) { addAll(member, shift, subscripts); });
    } else if (item.offset + shift < end) {
      // Bit fields share a word.
      runs[runs.length - 1].label += ", " + item.name;
    } else if (!item.isGroup) {
      fillTo(item.offset + shift);
      end = item.offset + shift + item.length;
      runs.push({ item: item, label: item.name + subscripts, start: item.offset + shift, end: end });
    }
  }
  function addAll(item, shift, subscripts) {
    if (!item.repeats) return add(item, shift, subscripts);
    var stride = item.subscript_multipliers[item.tables.length - 1];
    // A table may have a million rows, and only the first can be seen.
    var most = Math.min(item.occurs_max, ROW_BYTES * MOST_ROWS);
    for (var i = 0; i < most && runs.length <= ROW_BYTES * MOST_ROWS; i++) add(item, shift + i * stride, subscripts + "[" + i + "]");
  }
  addAll(layout, 0, "");
  fillTo(layout.length);
  return runs;
}

/** The runs cut into rows. The whole rows in the middle of a long field are drawn as one. */
function pictureOf(layout) {
  var runs = runsOf(layout), rows = [];
  var drawn = new Set(runs.map(function (each) { return each.item; }));
  for (var i = 0; i < runs.length; i++) {
    var run = runs[i];
    for (var at = run.start; at < run.end; ) {
      if (at % ROW_BYTES == 0) {
        if (rows.length == MOST_ROWS) return { rows: rows, items: drawn, end: at };
        rows.push({ offset: at, cells: [] });
      }
      var bytes = Math.min(run.end - at, ROW_BYTES - (at % ROW_BYTES));
      var wholeRows = bytes == ROW_BYTES ? Math.floor((run.end - at) / ROW_BYTES) : 0;
      var label = wholeRows > 1 ? run.label + " (" + wholeRows + " rows)" : run.label;
      rows[rows.length - 1].cells.push({ run: run, bytes: bytes, label: label });
      at += Math.max(bytes, wholeRows * ROW_BYTES);
    }
  }
  return { rows: rows, items: drawn, end: layout.length };
}
