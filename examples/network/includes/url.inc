<SERVER>
// A URL object that speaks HTTP/1.0 over a socket, as pages did before there was Inet.HTTP.

function URL(address) {
  var parts = /^http:\/\/([\w.-]+)(?::(\d+))?(\/[!-~]*)?$/.exec(address);
  this.error = parts ? "" : "That is no http:// address.";
  this.host = parts ? parts[1] : "";
  this.port = parts && parts[2] ? Number(parts[2]) : 80;
  this.path = (parts && parts[3]) || "/";
  this.status = "";
  this.headers = [];
  this.body = "";
  this.open = doURLOpen;
  this.read = doURLRead;
  this.close = doURLClose;
}

function doURLOpen() {
  if (this.error) return false;
  this.socket = new atp.socket(this.host, this.port, null, null, 0);
  this.socket.setSoTimeout(500);
  this.socket.write("GET " + this.path + " HTTP/1.0\r\nHost: " + this.host + ":" + this.port + "\r\n\r\n");
  return !doSocketError(this);
}

function doURLRead() {
  var reply = "", part;
  while ((part = this.socket.read()) != null) reply += part;
  if (doSocketError(this)) return false;
  var end = reply.indexOf("\r\n\r\n");
  if (end < 0) {
    this.error = "That is no web server.";
    return false;
  }
  this.headers = reply.substring(0, end).split("\r\n");
  this.status = this.headers.shift();
  this.body = reply.substring(end + 4);
  return true;
}

function doURLClose() {
  if (this.socket) this.socket.close();
}

function doSocketError(url) {
  if (url.socket.error) url.error = "Socket error " + url.socket.error + ": " + url.socket.error_text;
  return url.error != "";
}
</SERVER>
