// The bank's three services. atpc writes tuxedo.d.ts from bankflds and bank.v, so a misspelt field is a type error.
import type { Service, Views } from "./tuxedo.d.ts";

export const ACCOUNTS: Service = async (_, { sql }) => {
  const { rows } = await sql.run("select id, title, balance from =account order by id");
  const column = (index: number): string[] => rows.map((row) => row[index]!);
  return { ACCOUNT_ID: column(0), TITLE: column(1), SBALANCE: column(2) };
};

export const TRANSFER: Service = async ({ ACCOUNT_ID: [from, to] = [], SAMOUNT: [amount] = [] }, call) => {
  const refuse = (reason: string) => call.fail({ STATLIN: reason });
  if (!call.hasTransaction) return refuse("A transfer needs a transaction.");
  if (from === undefined || to === undefined || from === to) return refuse("Choose two different accounts.");
  if (!/^\d{1,7}(\.\d\d?)?$/.test(amount ?? "") || Number(amount) === 0) return refuse("Give an amount such as 25.00.");

  const debit = "update =account set balance = balance - ? where id = ? and balance >= ?";
  if ((await call.sql.run(debit, amount, from, amount)).count === 0) return refuse(`Account ${from} cannot pay that.`);
  const credit = "update =account set balance = balance + ? where id = ?";
  // The debit is made by now. Failing here undoes it, as the page's transaction can then only roll back.
  if ((await call.sql.run(credit, amount, to)).count === 0) return refuse(`There is no account ${to}.`);
  return {};
};

export const AUDIT: Service<Views["audit"]> = async (_, { sql }) => {
  const [[accounts, total]] = (await sql.run("select count(*), sum(balance) from =account")).rows;
  return { accounts: accounts!, total: total ?? "0.00" };
};
