// Pages see each of these as a global.
export const ATP_ERR_DOM_EXCEPTION: number = 4;
export const ATP_ERR_DOM_FILE_IO: number = 5;

export const INDEX_SIZE_ERR: number = 1;
export const DOMSTRING_SIZE_ERR: number = 2;
export const HIERARCHY_REQUEST_ERR: number = 3;
export const WRONG_DOCUMENT_ERR: number = 4;
export const INVALID_CHARACTER_ERR: number = 5;
export const NO_DATA_ALLOWED_ERR: number = 6;
export const NO_MODIFICATION_ALLOWED_ERR: number = 7;
export const NOT_FOUND_ERR: number = 8;
export const NOT_SUPPORTED_ERR: number = 9;
export const INUSE_ATTRIBUTE_ERR: number = 10;
export const INVALID_STATE_ERR: number = 11;
export const SYNTAX_ERR: number = 12;
export const INVALID_MODIFICATION_ERR: number = 13;
export const NAMESPACE_ERR: number = 14;
export const INVALID_ACCESS_ERR: number = 15;

export const NODE_ELEMENT: number = 1;
export const NODE_ATTRIBUTE: number = 2;
export const NODE_TEXT: number = 3;
export const NODE_CDATA_SECTION: number = 4;
export const NODE_ENTITY_REFERENCE: number = 5;
export const NODE_ENTITY: number = 6;
export const NODE_PROCESSING_INSTRUCTION: number = 7;
export const NODE_COMMENT: number = 8;
export const NODE_DOCUMENT: number = 9;
export const NODE_DOCUMENT_TYPE: number = 10;
export const NODE_DOCUMENT_FRAGMENT: number = 11;
export const NODE_NOTATION: number = 12;
export const NODE_XML_DECL: number = 13;
