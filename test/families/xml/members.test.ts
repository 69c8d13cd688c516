// Every member, through a page. A row is script whose last expression gives the text on its right.
import assert from "node:assert/strict";
import { before, describe, test } from "node:test";
import { makeFolder } from "../../support/folders.ts";
import { atpc, typeCheck } from "../../support/processes.ts";
import { MODES, runSite, writeSite } from "../../support/site.ts";

const SAMPLE = `<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<!DOCTYPE bin PUBLIC "-//bins" "bin.dtd" [<!ENTITY maker "<b k='v'>Acme</b>">]>
<?sort by size?><!--stock list-->
<bin xmlns:s="urn:s"> <bolt id="b1" size="4" s:grade="A">&maker;</bolt> <bolt id="b2">hello<![CDATA[<raw>]]></bolt> </bin>`;
const DTD = `<!ELEMENT bin (bolt*)><!ELEMENT bolt (#PCDATA|b)*><!ELEMENT b (#PCDATA)>
<!ATTLIST bin xmlns:s CDATA #IMPLIED><!ATTLIST b k CDATA #IMPLIED>
<!ATTLIST bolt id ID #REQUIRED size CDATA "8" s:grade CDATA #IMPLIED>
<!NOTATION gif PUBLIC "pic"><!NOTATION png SYSTEM "view"><!ENTITY logo PUBLIC "-//logo" "logo.gif" NDATA gif>`;

const ROWS: Record<string, [statements: string, result: string, expected: string]> = {
  "nodeName, nodeType": [
    "",
    "names(doc.childNodes), doc.nodeName, doc.nodeType, one.firstChild.nodeType",
    "#xmldecl bin sort #comment bin,#document,9,5",
  ],
  nodeTypeString: [
    "",
    "doc.nodeTypeString, text.nextSibling.nodeTypeString, String(one)",
    "document,cdatasection,[object XMLDOMElement]",
  ],
  nodeValue: [
    "one.nodeValue = 1; text.nodeValue = 2;",
    "one.nodeValue, text.nodeValue === '2', size.nodeValue",
    "null,true,4",
  ],
  "firstChild, lastChild": [
    "",
    "two.firstChild == text, two.lastChild.data, text.firstChild, text.lastChild",
    "true,<raw>,null,null",
  ],
  "siblings, parentNode": [
    "",
    "one.nextSibling.nextSibling == two, text.previousSibling, root.parentNode == doc, doc.parentNode",
    "true,null,true,null",
  ],
  ownerDocument: ["", "size.ownerDocument == doc, doc.ownerDocument", "true,null"],
  "namespaceURI, prefix, baseName, localName": [
    "g = one.getAttributeNode('s:grade');",
    "g.namespaceURI, g.prefix, g.baseName, g.localName, one.namespaceURI, one.prefix",
    "urn:s,s,grade,grade,null,null",
  ],
  attributes: ["", "names(one.attributes), names(two.attributes), text.attributes", "id size s:grade,id size,null"],
  text: ["was = two.text; two.text = '<';", "one.text, was, two.xml", 'Acme,hello<raw>,<bolt id="b2">&lt;</bolt>'],
  "xml of a document": ["", "doc.xml", SAMPLE.replaceAll("\n", "")],
  "xml of a part declares its namespaces": [
    "",
    "one.xml, size.xml",
    '<bolt xmlns:s="urn:s" id="b1" size="4" s:grade="A">&maker;</bolt>,size="4"',
  ],
  hasChildNodes: ["", "one.hasChildNodes(), text.hasChildNodes(), text.childNodes.length", "true,false,0"],
  "appendChild moves": [
    "",
    "root.appendChild(one) == one, root.lastChild == one, root.childNodes.length",
    "true,true,5",
  ],
  "appendChild refuses": [
    "",
    "fails(() => one.appendChild(root)), fails(() => text.appendChild(one)), fails(() => one.appendChild(size)), fails(() => doc.appendChild(one)), fails(() => one.appendChild('x')), fails(() => one.appendChild(new XML.DOMDocument().createElement('a')))",
    "3,3,3,3,3,4",
  ],
  insertBefore: [
    "root.insertBefore(two, one); root.insertBefore(two, two); root.insertBefore(doc.createComment('c'), null);",
    "one.previousSibling == two, root.lastChild.xml, fails(() => one.insertBefore(two, text))",
    "true,<!--c-->,8",
  ],
  replaceChild: [
    "",
    "root.replaceChild(two, one) == one, one.parentNode, root.childNodes.item(1) == two, fails(() => root.replaceChild(two, one))",
    "true,null,true,8",
  ],
  removeChild: ["", "two.removeChild(text) == text, two.text, fails(() => two.removeChild(text))", "true,<raw>,8"],
  cloneNode: [
    "copy = two.cloneNode(true); text.data = 'x';",
    "two.cloneNode(false).xml, copy.text, copy.parentNode, doc.cloneNode(true).xml == doc.xml, doc.cloneNode(true).nodeFromID('b1').text",
    '<bolt id="b2"/>,hello<raw>,null,true,Acme',
  ],
  "doctype, docType": [
    "t = doc.doctype;",
    "t.name, t.publicId, t.systemId, t.internalSubset.length, doc.docType == t, new XML.DOMDocument().doctype",
    "bin,-//bins,bin.dtd,35,true,null",
  ],
  documentElement: [
    "doc.documentElement = doc.createElement('z');",
    "doc.documentElement.xml, root.parentNode, new XML.DOMDocument().documentElement",
    "<z/>,null,null",
  ],
  "validateOnParse, preserveWhiteSpace": [
    "was = [doc.validateOnParse, doc.preserveWhiteSpace]; doc.validateOnParse = true; doc.load('bin.xml'); n = doc.documentElement.childNodes.length; doc.preserveWhiteSpace = true; doc.load('bin.xml');",
    "was, n, doc.documentElement.childNodes.length",
    "false,false,2,5",
  ],
  "implementation.hasFeature": [
    "i = doc.implementation;",
    "i.hasFeature('xml', '1.0'), i.hasFeature('Core', ''), i.hasFeature('XML', '3.0'), i.hasFeature('HTML')",
    "true,true,false,false",
  ],
  "parseError without an error": [
    "e = doc.parseError;",
    "e.errorCode, e.line, e.linepos, e.reason, e.url",
    "0,-1,-1,,null",
  ],
  "parseError after one, and the old tree is gone": [
    "doc.load('bad.xml'); e = doc.parseError;",
    "e.errorCode, e.line, e.linepos, e.reason, e.url, doc.firstChild",
    "1,2,4,expected </b>, found </a>,bad.xml,null",
  ],
  loadXML: [
    "l = doc.getElementsByTagName('*'); n = l.length;",
    "doc.loadXML('<a/>'), n, l.length, doc.loadXML(''), l.length",
    "true,4,1,false,0",
  ],
  nodeFromID: [
    "found = doc.nodeFromID('b1') == one; root.removeChild(one); two.setAttribute('id', 'b3');",
    "found, doc.nodeFromID('b1'), doc.nodeFromID('b2'), doc.nodeFromID('b3') == two, doc.nodeFromID('8')",
    "true,null,null,true,null",
  ],
  "getElementsByTagName is live": [
    "l = root.getElementsByTagName('bolt'); n = l.length; two.appendChild(doc.createElement('bolt')); m = l.length; root.removeChild(two);",
    "n, m, l.length, names(doc.getElementsByTagName('*'))",
    "2,3,1,bin bolt b",
  ],
  createElement: [
    "e = doc.createElement('p:a', 'urn:p');",
    "e.xml, e.parentNode, doc.createElement('bolt').getAttribute('size'), fails(() => doc.createElement('1')), fails(() => doc.createElement('xml:a', 'urn:p')), fails(() => doc.createElement('a:b:c', 'urn:p'))",
    '<p:a xmlns:p="urn:p"/>,null,8,5,14,14',
  ],
  createAttribute: [
    "a = doc.createAttribute('n'); a.nodeValue = 1; e = doc.createElement('e'); e.setAttributeNode(doc.createAttribute('q', 'urn:q'));",
    "a.xml, a.ownerElement, e.xml, fails(() => doc.createAttribute('<'))",
    'n="1",null,<e xmlns:ns1="urn:q" ns1:q=""/>,5',
  ],
  "createTextNode, createCDATASection, createComment": [
    "",
    "doc.createTextNode('<&>').xml, doc.createCDATASection(']]>').xml, doc.createComment('-->-').xml, fails(() => doc.createTextNode('\\0').xml)",
    "&lt;&amp;&gt;,<![CDATA[]]]]><![CDATA[>]]>,<!--- ->- -->,5",
  ],
  createProcessingInstruction: [
    "",
    "doc.createProcessingInstruction('p', '?>').xml, fails(() => doc.createProcessingInstruction('a b', ''))",
    "<?p ? >?>,5",
  ],
  createDocumentFragment: [
    "f = doc.createDocumentFragment(); f.appendChild(doc.createElement('x')); f.appendChild(text); was = f.xml; two.appendChild(f);",
    "f.nodeName, was, f.firstChild, names(two.childNodes)",
    "#document-fragment,<x/>hello,null,#cdata-section x #text",
  ],
  createEntityReference: [
    "r = doc.createEntityReference('maker');",
    "r.nodeName, r.text, r.xml, doc.createEntityReference('lt').text, doc.createEntityReference('no').firstChild, fails(() => doc.createEntityReference('&'))",
    "maker,Acme,&maker;,<,null,5",
  ],
  createNode: [
    "",
    "[1, 2, 3, 4, 5, 7, 8, 11, 'element'].map((t) => doc.createNode(t, 'n').nodeType).join(' '), doc.createNode(NODE_ELEMENT, 'n', 'u').namespaceURI, [6, 9, 10, 12, 13].map((t) => fails(() => doc.createNode(t, 'n')))",
    "1 2 3 4 5 7 8 11 1,u,9,9,9,9,9",
  ],
  "importNode keeps what the DTD gave": [
    "other = new XML.DOMDocument; two.appendChild(one.firstChild);",
    "other.appendChild(other.importNode(two, true)).xml, fails(() => other.importNode(doc))",
    '<bolt id="b2" size="8">hello<![CDATA[<raw>]]><b k="v">Acme</b></bolt>,9',
  ],
  "a list's item, length and index": [
    "l = two.childNodes; i = 0;",
    "l.length, l.item('0') == text, l[0] == text, l[i] == text, l.item(2), l.item(-1), l.item('x'), l[2]",
    "2,true,true,true,null,null,null,undefined",
  ],
  "a list's nextNode and reset": [
    "l = two.childNodes; seen = [l.nextNode().nodeType, l.nextNode().nodeType, String(l.nextNode())]; l.reset();",
    "seen, l.nextNode() == text",
    "3,4,null,true",
  ],
  "a map's item, nextNode and reset": [
    "m = one.attributes; m.nextNode(); second = m.nextNode(); m.reset();",
    "m.length, m.item(1) == size, m.item(3), second == size, m.nextNode().name",
    "3,true,null,true,id",
  ],
  "getNamedItem, getQualifiedItem": [
    "m = one.attributes;",
    "m.getNamedItem('size') == size, m.getNamedItem('x'), m.getQualifiedItem('grade', 'urn:s').value, m.getQualifiedItem('grade', '')",
    "true,null,A,null",
  ],
  "removeNamedItem, removeQualifiedItem": [
    "m = one.attributes;",
    "m.removeNamedItem('s:grade').value, m.removeQualifiedItem('id', '').value, m.length, fails(() => m.removeNamedItem('id')), fails(() => doc.doctype.entities.removeNamedItem('maker'))",
    "A,b1,1,8,7",
  ],
  setNamedItem: [
    "m = one.attributes;",
    "m.setNamedItem(doc.createAttribute('n')), m.setNamedItem(doc.createAttribute('size')) == size, names(m), fails(() => m.setNamedItem(two.getAttributeNode('id')))",
    "null,true,id size s:grade n,10",
  ],
  "an attribute's name, value, specified and ownerElement": [
    "d = two.getAttributeNode('size'); was = d.specified; d.value = 9;",
    "size.name, size.specified, was, d.specified, two.getAttribute('size'), size.ownerElement == one, size.parentNode",
    "size,true,false,true,9,true,null",
  ],
  "an attribute refuses the methods of a tree": [
    "",
    "['appendChild', 'cloneNode', 'hasChildNodes', 'insertBefore', 'removeChild', 'replaceChild'].map((m) => fails(() => size[m](text)))",
    "3,3,3,3,3,3",
  ],
  "tagName, getAttribute, hasAttribute, getAttributeNode": [
    "",
    "one.tagName, one.getAttribute('x') === '', one.hasAttribute('id'), one.hasAttribute('x'), one.getAttributeNode('x')",
    "bolt,true,true,false,null",
  ],
  setAttribute: [
    "e = doc.createElement('e'); e.setAttribute('a', 1); e.setAttribute('a', '&lt;\\n');",
    "e.xml, fails(() => e.setAttribute('a b', ''))",
    '<e a="&amp;lt;&#10;"/>,5',
  ],
  setAttributeNode: [
    "",
    "one.setAttributeNode(doc.createAttribute('size')) == size, size.ownerElement, fails(() => one.setAttributeNode(new XML.DOMDocument().createAttribute('a')))",
    "true,null,4",
  ],
  "removeAttribute, removeAttributeNode": [
    "one.removeAttribute('id'); one.removeAttribute('none');",
    "one.removeAttributeNode(size) == size, names(one.attributes), one.getAttribute('size'), fails(() => one.removeAttributeNode(size))",
    "true,size s:grade,8,8",
  ],
  normalize: [
    "text.splitText(2); two.appendChild(doc.createTextNode('')); root.normalize();",
    "names(two.childNodes), text.data",
    "#text #cdata-section,hello",
  ],
  entities: [
    "m = doc.doctype.entities; l = m.getNamedItem('logo');",
    "names(m), l.nodeType, l.notationName, l.publicId, l.systemId, m.item(0).publicId, m.item(0).text",
    "maker logo,6,gif,-//logo,logo.gif,,Acme",
  ],
  notations: [
    "m = doc.doctype.notations;",
    "names(m), m.item(0).nodeType, m.item(0).publicId, m.item(0).systemId, m.item(1).publicId, m.item(1).systemId",
    "gif png,12,pic,,,view",
  ],
  "what an entity gives is read-only": [
    "r = one.firstChild; b = r.firstChild;",
    "fails(() => r.removeChild(b)), fails(() => root.appendChild(b)), fails(() => b.setAttribute('a', 1)), fails(() => { b.attributes.item(0).value = 1 }), fails(() => b.firstChild.appendData('x')), fails(() => b.cloneNode(true).firstChild.appendData('x'))",
    "7,7,7,7,7,none",
  ],
  "an instruction's target and data": [
    "p = doc.childNodes.item(2); was = p.data; p.data = 'x';",
    "p.target, was, p.nodeValue, p.xml",
    "sort,by size,x,<?sort x?>",
  ],
  "data, length, substringData": [
    "",
    "text.data, text.length, text.substringData(1, 99), text.substringData(5, 1), fails(() => text.substringData(6, 1)), fails(() => text.substringData(-1, 1)), fails(() => text.substringData(0, -1))",
    "hello,5,ello,,1,1,1",
  ],
  "appendData, insertData, deleteData, replaceData": [
    "c = root.previousSibling; c.appendData('!'); c.insertData(0, '['); c.deleteData(1, 6); c.replaceData(5, 9, ']');",
    "c.data, fails(() => c.insertData(7, ''))",
    "[list],1",
  ],
  splitText: [
    "",
    "text.splitText(2).data, text.data, text.nextSibling.data, two.lastChild.splitText(1).xml, fails(() => text.splitText(3))",
    "llo,he,llo,<![CDATA[raw>]]>,1",
  ],
  XMLDecl: [
    "d = doc.firstChild; doc.loadXML('<?xml version=\"1.0\"?><a/>');",
    "d.nodeType, d.version, d.encoding, d.standalone, doc.firstChild.encoding, doc.firstChild.standalone",
    "13,1.0,UTF-8,no,,",
  ],
  "exceptions and constants": [
    "try { text.deleteData(9, 1) } catch (error) { x = error }",
    "x.code, x.module, x.method, x.description, ATP_ERR_DOM_FILE_IO, NAMESPACE_ERR, NODE_COMMENT == 3",
    "4,XML.DOMDocument,deleteData,the offset 9 is not in 0 to 5,5,14,false",
  ],
  "with, instanceof, and writes to what is read-only": [
    "var length = 'mine', owner = 'mine'; with (one) { got = [tagName, length, owner] } one.tagName = 'x'; one.childNodes.length = 0;",
    "got, one.tagName, doc instanceof XML.DOMDocument",
    "bolt,mine,mine,bolt,true",
  ],
};

const page = `<SERVER>
function names(list) { var all = []; for (var k = 0; k < list.length; k++) all.push(list.item(k).nodeName); return all.join(" "); }
function fails(act) { try { act(); return "none"; } catch (error) { return error.code == ATP_ERR_DOM_EXCEPTION ? error.detail : error; } }
function start() {
  doc = new XML.DOMDocument; doc.load("bin.xml");
  root = doc.documentElement; one = root.childNodes.item(1); two = root.childNodes.item(3);
  text = two.firstChild; size = one.getAttributeNode("size");
}
var results = [];
${Object.values(ROWS)
  .map(([statements, result]) => `start(); ${statements} results.push([${result}].map(String).join());`)
  .join("\n")}
print(JSON.stringify(results));
</SERVER>`;
const files = { "page.atp": page, "bin.xml": SAMPLE, "bin.dtd": DTD, "bad.xml": "<a>\n<b></a>" };

for (const mode of MODES) {
  describe(mode, () => {
    let results: string[];
    before(async () => {
      const { text, hasFailed, log, diagnostics } = await runSite(files, { mode });
      assert.ok(!hasFailed, [...diagnostics, ...log].join("\n"));
      results = JSON.parse(text);
    });
    Object.entries(ROWS).forEach(([name, [, , expected]], i) => test(name, () => assert.equal(results[i], expected)));
  });
}

test("the page passes tsc, and a misspelt member does not", () => {
  const typo = "<SERVER>var doc = new XML.DOMDocument; doc.documentElement.getAtribute('a')</SERVER>";
  using site = writeSite({ ...files, "typo.atp": typo });
  const build = makeFolder();
  assert.equal(atpc(site.root, "build", "--out", build).status, 0);
  assert.match(typeCheck(build).stdout, /^[^\n]*typo\.atp\.ts[^\n]*getAtribute[^\n]*\n$/);
});
