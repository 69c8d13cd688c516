/** Calls the operations of the SOAP service at `url`. Every failure is thrown as a SoapException. */
function SoapClient(url, namespace) {
  this.url = url;
  this.namespace = namespace;
  /** "literal"; "unqualified", where only the operation is in the namespace; or "encoded", for rpc/encoded. */
  this.style = "literal";
  /** The namespace of XML Schema to write: one of SOAP_SCHEMAS. */
  this.schema = SOAP_XSD;
  /** SOAPAction is this and the operation's name. */
  this.actionPrefix = namespace + "#";
  /** In hundredths of a second. */
  this.timeout = 3000;
  /** The SoapEnvelope of the latest answer, for its headers. */
  this.response = null;
  this.headers = [];
}

/** Adds a header entry to every later call. */
SoapClient.prototype.addHeader = function (name, namespace, value, mustUnderstand) {
  this.headers.push({ name: name, namespace: namespace, value: value, mustUnderstand: mustUnderstand });
};

/** Gives the values of the response, read as `output` if that type is given. */
SoapClient.prototype.invoke = function (operation, values, output) {
  var request = new SoapEnvelope(undefined, "Client", this.schema);
  this.headers.forEach(function (each) { request.addHeader(each.name, each.namespace, each.value, each.mustUnderstand); });
  request.addEntry(operation, this.namespace, values, undefined, this.style);
  var response = this.send(request, this.actionPrefix + operation);
  return response && response.getValues(output);
};

/** Sends a SoapEnvelope and gives that of the answer, or null if the service accepts it without one. */
SoapClient.prototype.send = function (request, action) {
  var web;
  this.response = null;
  try {
    web = new Inet.HTTP(this.url);
    web.timeout = this.timeout;
    web.setRequestHeader("SOAPAction", '"' + (action || "") + '"');
    web.POST(request.toString(), "text/xml; charset=utf-8");
  } catch (error) {
    throw new SoapException("Transport", "the call failed: " + error.description, null, error);
  }
  var isSuccess = web.status >= 200 && web.status < 300;
  var refusal = new SoapException("Transport", "the server answered " + web.status + " " + web.statusText);
  if (isSuccess && web.responseText == "") return null;
  try {
    this.response = new SoapEnvelope(web.responseXML, "Server");
  } catch (error) {
    throw isSuccess ? error : refusal;
  }
  var fault = this.response.getFault();
  if (fault || !isSuccess) throw fault || refusal;
  return this.response;
};
