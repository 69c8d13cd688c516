/** Sends a document, and ends the page. */
function reply(status, document) {
  atp.response.status = status;
  atp.response.setHeader("Content-Type", "application/xml");
  atp.print(document.xml);
  atp.quit();
}

function newDocument(root) {
  var document = new XML.DOMDocument;
  document.loadXML('<?xml version="1.0" encoding="UTF-8"?><' + root + "/>");
  return document;
}

function refuse(status, reason) {
  var document = newDocument("error");
  document.documentElement.text = reason;
  reply(status, document);
}
