<SERVER>
// sendMail(host, port, from, to, subject, text) gives "" once the server has accepted the message, else the reason.

function sendMail(host, port, from, to, subject, text) {
  if (!isAddress(from) || !isAddress(to)) return "That is no mail address.";
  var message = [
    "From: " + from,
    "To: " + to,
    "Subject: " + headerText(subject),
    "Date: " + new Date().toUTCString().replace("GMT", "+0000"),
    "MIME-Version: 1.0",
    "Content-Type: text/plain; charset=utf-8",
    "Content-Transfer-Encoding: quoted-printable",
    "",
    // A lone dot would end the message, so a dot that starts a line is doubled.
    quotedPrintable(text).replace(/^\./gm, ".."),
    "."
  ].join("\r\n");

  var server = new atp.socket(host, port, null, null, 0);
  server.setSoTimeout(1000);
  var problem =
    smtpStep(server, null, 220) ||
    smtpStep(server, "EHLO localhost", 250) ||
    smtpStep(server, "MAIL FROM:<" + from + ">", 250) ||
    smtpStep(server, "RCPT TO:<" + to + ">", 250) ||
    smtpStep(server, "DATA", 354) ||
    smtpStep(server, message, 250);
  if (!server.error) smtpStep(server, "QUIT", 221);
  server.close();
  return problem;
}

// Says a line and reads the reply, whose last line has no dash after the code.
function smtpStep(server, command, expected) {
  if (command != null) server.write(command + "\r\n");
  var line = "";
  while (!/^\d{3}( .*)?\r\n$/.test(line)) {
    var next = server.error ? null : server.read(1);
    if (next == null) return "The mail server: " + (server.error_text || "it hung up");
    line = /\n$/.test(line) ? next : line + next;
  }
  return line.substring(0, 3) == expected ? "" : "The mail server said: " + line.trim();
}

function isAddress(text) {
  return /^[\w.+'-]+@[\w.-]+$/.test(text);
}

// A socket sends one byte for each character, so other text goes as the bytes of its UTF-8.
function utf8(text) {
  return unescape(encodeURIComponent(text));
}

function hexByte(character) {
  return "=" + (256 + character.charCodeAt(0)).toString(16).substring(1).toUpperCase();
}

function quotedPrintable(text) {
  var lines = utf8(text).split(/\r\n|\r|\n/);
  for (var i = 0; i < lines.length; i++) {
    var pieces = lines[i].replace(/[^ -<>-~]| $/g, hexByte).match(/(=..|[^=]){1,25}|^$/g);
    lines[i] = /^[ -<>-~]{0,75}[!-<>-~]$/.test(lines[i]) ? lines[i] : pieces.join("=\r\n");
  }
  return lines.join("\r\n");
}

// Whatever a visitor typed, line breaks too, stays within the one header.
function headerText(text) {
  if (/^[ -<>-~]{0,68}$/.test(text)) return text;
  var words = text.match(/[^]{1,4}/gu);
  for (var i = 0; i < words.length; i++) words[i] = "=?utf-8?Q?" + utf8(words[i]).replace(/[^A-Za-z0-9]/g, hexByte) + "?=";
  return words.join("\r\n ");
}
</SERVER>
