/** Collects generated text, indented. `open` starts a level after its line, and `close` ends one before its line. */
function SourceWriter() {
  this.text = "";
  this.indent = "";
}

SourceWriter.prototype.line = function (text) {
  this.text += text ? this.indent + text + "\n" : "\n";
};

SourceWriter.prototype.lines = function (list) {
  for (var i = 0; i < list.length; i++) this.line(list[i]);
};

SourceWriter.prototype.open = function (text) {
  this.line(text);
  this.indent += "  ";
};

SourceWriter.prototype.close = function (text) {
  this.indent = this.indent.slice(2);
  this.line(text);
};

/** Answers with a file to save, and ends the page. Call it before head.inc. */
function sendDownload(name, text) {
  atp.response.setHeader("Content-Type", "text/plain");
  atp.response.setHeader("Content-Disposition", 'attachment; filename="' + name.replace(/[^\w.-]/g, "_") + '"');
  atp.print(text);
  atp.quit();
}
