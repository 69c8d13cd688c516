const NAMESPACES = `xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/"
  xmlns:soap12="http://schemas.xmlsoap.org/wsdl/soap12/" xmlns:s="http://www.w3.org/2001/XMLSchema"
  xmlns:w="http://schemas.xmlsoap.org/wsdl/" xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/"`;

/** The rpc/encoded style of ATP's day. */
export const ENCODED = `<definitions ${NAMESPACES} targetNamespace="urn:q" xmlns:q="urn:q">
  <types><s:schema targetNamespace="urn:q">
    <s:complexType name="Symbols"><s:complexContent><s:restriction base="enc:Array">
      <s:attribute ref="enc:arrayType" w:arrayType="s:string[]"/>
    </s:restriction></s:complexContent></s:complexType>
  </s:schema></types>
  <message name="In"><part name="symbols" type="q:Symbols"/><part name="days" type="s:int"/></message>
  <portType name="Quotes"><operation name="quote">
    <documentation>Gives &lt;b>prices.</documentation><input message="q:In"/><output message="q:Gone"/>
  </operation></portType>
  <binding name="B" type="q:Quotes"><soap:binding style="rpc"/>
    <operation name="quote"><soap:operation soapAction="go"/><input><soap:body use="encoded" namespace="urn:call"/></input></operation>
  </binding>
</definitions>`;

/** SOAP 1.2 with a header, and a schema in other files that extends, chooses and contains itself. */
export const SPLIT = {
  "api/tree.wsdl": `<definitions ${NAMESPACES} targetNamespace="urn:w" xmlns:me="urn:w" xmlns:t="urn:t">
    <types><s:schema>
      <s:import namespace="urn:t" schemaLocation="../types/tree.xsd"/>
      <s:import namespace="urn:far" schemaLocation="https://example.invalid/far.xsd"/>
    </s:schema></types>
    <message name="In"><part name="key" element="t:key"/><part name="body" element="t:tree"/></message>
    <portType name="T"><operation name="plant"><input message="me:In"/></operation></portType>
    <binding name="B" type="me:T"><soap12:binding/><operation name="plant">
      <input><soap12:header message="me:In" part="key"/><soap12:body use="literal"/></input>
    </operation></binding>
    <service name="Trees"><port name="P" binding="me:B"><soap12:address location="https://example.invalid/t"/></port></service>
  </definitions>`,
  "types/tree.xsd": `<s:schema xmlns:s="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:t" xmlns:t="urn:t">
    <s:include schemaLocation="base.xsd"/>
    <s:element name="key" type="s:hexBinary"/>
    <s:element name="tree" type="t:Node"/>
    <s:complexType name="Node"><s:complexContent><s:extension base="t:Base"><s:sequence>
      <s:choice><s:element name="age" type="e:int" xmlns:e="http://www.w3.org/2003/05/soap-encoding"/><s:element name="born" type="s:date"/></s:choice>
      <s:element name="child" type="t:Node" minOccurs="0" maxOccurs="unbounded"/>
    </s:sequence></s:extension></s:complexContent></s:complexType>
  </s:schema>`,
  "types/base.xsd": `<s:schema xmlns:s="http://www.w3.org/2001/XMLSchema">
    <s:complexType name="Base"><s:attribute name="kind" type="Kind" use="required"/></s:complexType>
    <s:simpleType name="Kind"><s:restriction base="s:string"><s:enumeration value="oak"/><s:enumeration value="ash"/></s:restriction></s:simpleType>
  </s:schema>`,
};
