import * as constants from "../../../runtime/families/xml/constants.ts";
import { xmlFiles, xmlSupply } from "./files.ts";
import type { Family, ObjectType } from "../../page/family.ts";

type Members = ObjectType["members"];

/** Members that can give a node of any kind, or null. */
const anyNode = (names: string, type: Members[string]): Members =>
  Object.fromEntries(names.split(" ").map((name) => [name, type]));

const node: Members = {
  ...anyNode("nodeValue namespaceURI prefix localName ownerDocument parentNode", "dynamic"),
  ...anyNode("firstChild lastChild previousSibling nextSibling", "dynamic"),
  ...anyNode("appendChild insertBefore replaceChild removeChild cloneNode", { returns: "dynamic" }),
  nodeType: "number",
  nodeName: "string",
  nodeTypeString: "string",
  baseName: "string",
  xml: "string",
  text: "string",
  childNodes: "XMLDOMNodeList",
  hasChildNodes: { returns: "boolean" },
  normalize: { returns: "void" },
};

const list: Members = { length: "number", reset: { returns: "void" } };

const characterData: Members = {
  ...node,
  data: "string",
  length: "number",
  substringData: { returns: "string" },
  appendData: { returns: "void" },
  insertData: { returns: "void" },
  deleteData: { returns: "void" },
  replaceData: { returns: "void" },
};

export const xml: Family = {
  name: "xml",
  constructors: { "XML.DOMDocument": { type: "DOMDocument" } },
  constants: Object.keys(constants),
  services: ["xmlService"],
  resources: [xmlFiles],
  supply: xmlSupply,
  types: {
    DOMDocument: {
      members: {
        ...node,
        documentElement: "XMLDOMElement",
        implementation: "XMLDOMImplementation",
        parseError: "XMLDOMParseError",
        load: { returns: "boolean", waits: true },
        loadXML: { returns: "boolean" },
        save: { returns: "void", waits: true },
        getElementsByTagName: { returns: "XMLDOMNodeList" },
        createElement: { returns: "XMLDOMElement" },
        createAttribute: { returns: "XMLDOMAttribute" },
        createTextNode: { returns: "XMLDOMText" },
        createCDATASection: { returns: "XMLDOMText" },
        createComment: { returns: "XMLDOMComment" },
        createProcessingInstruction: { returns: "XMLDOMProcessingInstruction" },
        createDocumentFragment: { returns: "XMLDOMNode" },
        createEntityReference: { returns: "XMLDOMNode" },
      },
    },
    XMLDOMNode: { members: node },
    XMLDOMElement: {
      signs: /^((get|set|has|remove)Attribute|tagName|baseName|attributes|appendChild|ownerDocument|firstChild)$/,
      likely: { ownerDocument: "DOMDocument" },
      members: {
        ...node,
        ...anyNode("getAttributeNode setAttributeNode removeAttributeNode", { returns: "dynamic" }),
        tagName: "string",
        attributes: "XMLDOMNamedNodeMap",
        getAttribute: { returns: "string" },
        hasAttribute: { returns: "boolean" },
        setAttribute: { returns: "void" },
        removeAttribute: { returns: "void" },
        getElementsByTagName: { returns: "XMLDOMNodeList" },
      },
    },
    XMLDOMAttribute: { members: { ...node, name: "string", value: "string", specified: "boolean" } },
    XMLDOMText: { members: characterData },
    XMLDOMComment: { members: characterData },
    XMLDOMProcessingInstruction: { members: { ...node, target: "string", data: "string" } },
    XMLDOMNodeList: { members: list },
    XMLDOMNamedNodeMap: { members: list },
    XMLDOMImplementation: { members: { hasFeature: { returns: "boolean" } } },
    XMLDOMParseError: { members: { errorCode: "number", reason: "string", line: "number", linepos: "number" } },
  },
};
