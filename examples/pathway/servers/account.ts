import type { Server } from "../ddl/bank.ddl.d.ts";

const LIST_ACCOUNTS = 3;
const WITHDRAW = 4;
const DEPOSIT = 5;

const serve: Server = async ({ read, reply, sql, hasTransaction }) => {
  const { request_code, customer_no, account_no, amount } = read("account_rq");
  const refuse = (reason: string): Uint8Array => reply("refusal", { reason });

  if (request_code === LIST_ACCOUNTS) {
    const { rows } = await sql.run(
      "select account_no, title, balance from =account where customer_no = ? order by account_no",
      customer_no,
    );
    return reply("account_rp", {
      account: rows.map(([account_no, title, balance]) => ({ account_no, title, balance })),
    });
  }
  if (!hasTransaction || !(Number(amount) > 0)) return refuse("A posting needs a transaction and an amount.");
  if (request_code === WITHDRAW) {
    const update =
      "update =account set balance = balance - ? where account_no = ? and customer_no = ? and balance >= ?";
    const { count } = await sql.run(update, amount, account_no, customer_no, amount);
    return count === 1 ? reply("account_rp") : refuse(`You have no account ${account_no} with that much in it.`);
  }
  if (request_code === DEPOSIT) {
    const { count } = await sql.run(
      "update =account set balance = balance + ? where account_no = ?",
      amount,
      account_no,
    );
    return count === 1 ? reply("account_rp") : refuse(`There is no account ${account_no}.`);
  }
  return refuse("The request code is not known.");
};

export default serve;
