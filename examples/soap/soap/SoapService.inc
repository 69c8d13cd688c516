/** Makes a page a SOAP service: add operations, then call respond. */
function SoapService(name, namespace) {
  this.name = name;
  this.namespace = namespace;
  /** The URL that the WSDL gives. By default, the one that it was fetched from. */
  this.address = null;
  /** Is given whatever an operation throws, other than a SoapException. The caller only learns that it failed. */
  this.onError = null;
  this.operations = new Map();
  this.understood = [];
}

/** `run` gets the values of `input` and the request's SoapEnvelope, and returns the values of `output`. */
SoapService.prototype.addOperation = function (name, input, output, run) {
  this.operations.set(name, { input: input, output: output, run: run });
};

/** Lets requests have this header entry with mustUnderstand. */
SoapService.prototype.understandHeader = function (name, namespace) {
  this.understood.push(namespace + " " + name);
};

/** Answers a POST as a call and anything else with the WSDL, and ends the page. */
SoapService.prototype.respond = function () {
  var reply;
  if (atp.request.REQUEST_METHOD != "POST") {
    var scheme = /^on$/i.test(atp.request.HTTPS) ? "https://" : "http://";
    reply = soapDescribe(this, this.address || scheme + (atp.request.HTTP_HOST || "localhost") + atp.request.SCRIPT_NAME).xml;
  } else {
    try {
      reply = this.answer().toString();
    } catch (error) {
      var isFault = error instanceof SoapException;
      if (!isFault && this.onError) this.onError(error);
      var envelope = new SoapEnvelope();
      envelope.addFault(isFault ? error : new SoapException("Server", "the service failed"));
      atp.response.status = 500;
      reply = envelope.toString();
    }
  }
  atp.response.setHeader("Content-Type", "text/xml");
  atp.print(reply);
  atp.quit();
};

SoapService.prototype.answer = function () {
  var document = new XML.DOMDocument;
  document.load(atp.request);
  var request = new SoapEnvelope(document, "Client");
  request.checkHeaders(this.understood);
  var entry = request.getEntry();
  if (!entry) throw new SoapException("Client", "the Body is empty");
  var operation = entry.namespaceURI == this.namespace && this.operations.get(entry.baseName);
  if (!operation) {
    throw new SoapException("Client", "there is no operation " + entry.baseName + " in the namespace " + entry.namespaceURI);
  }
  var values = operation.run(request.getValues(operation.input), request);
  var response = new SoapEnvelope(undefined, "Server", request.getSchema());
  response.addEntry(entry.baseName + "Response", this.namespace, values, operation.output, request.getStyle());
  return response;
};
