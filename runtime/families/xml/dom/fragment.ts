import { NODE_DOCUMENT_FRAGMENT } from "../constants.ts";
import { XMLDOMNode } from "./node.ts";
import { COPY, type Owner } from "./slots.ts";

export class XMLDOMDocumentFragment extends XMLDOMNode {
  [COPY](owner: Owner): XMLDOMDocumentFragment {
    return new XMLDOMDocumentFragment(owner);
  }

  get nodeType(): number {
    return NODE_DOCUMENT_FRAGMENT;
  }

  get nodeName(): string {
    return "#document-fragment";
  }
}
