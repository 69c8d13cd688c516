export class XMLDOMImplementation {
  get [Symbol.toStringTag](): string {
    return "XMLDOMImplementation";
  }

  hasFeature(feature?: unknown, version?: unknown): boolean {
    return /^(xml|core)$/i.test(String(feature)) && /^([12](\.0)?)?$/.test(String(version ?? ""));
  }
}
