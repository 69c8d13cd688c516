<SERVER>
// The send routines that every page shares.

// Copies an object's properties into the fields of the same names, at any depth.
function doSetFields(message, layout, values) {
  for (var key in values) {
    if (typeof values[key] == "object") doSetFields(message, layout[key], values[key]);
    else message.setData(String(values[key]), layout[key]);
  }
}

// Gives the reply, or null with the reason in sendProblem. Every server here refuses with the layout REFUSAL.
var sendProblem = "";

function doSend(dictionary, serverClass, layout, values, tx) {
  var message = new atp.buffer("c");
  doSetFields(message, layout, values);
  message.pathsend_timeout = 500;
  message.send("=bank_pm", serverClass, tx);
  if (message.error != 0) {
    sendProblem = "Pathsend error " + message.error + ". " + message.pathsend_error_text + ".";
    return null;
  }
  with (dictionary.element.refusal) {
    if (message.reply.getData(reply_code) == "0") return message.reply;
    sendProblem = message.reply.getData(reason);
    return null;
  }
}

// Commits if all went well, else backs out. True if the work is committed.
function doEndTransaction(tx, wentWell) {
  if (wentWell) tx.commit();
  else tx.rollback();
  if (wentWell && tx.error != 0) sendProblem = "The transaction failed with error " + tx.error + ".";
  return tx.status == "committed";
}
</SERVER>
