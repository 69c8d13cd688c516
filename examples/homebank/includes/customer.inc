<!-- #include file="session.inc" --><SERVER>
// Every page behind the sign-in begins with this file.
var customer = run("select name, street, town, postcode from =customer where number = ?n for browse access", session.customer);
if (!nextRow(customer)) leaveFor("signin.atp");
customerName = customer.column_value["customer.name"];
writeSession(session.customer, session.visit);

function ownAccounts() {
  var accounts = [];
  var sql = run("select number, title, balance from =account where customer = ?c order by number for browse access", session.customer);
  while (nextRow(sql)) {
    accounts.push({ number: sql.column_value[0], title: sql.column_value[1], balance: sql.column_value[2] });
  }
  return accounts;
}
</SERVER>
