import type { Server } from "../ddl/bank.ddl.d.ts";

const WRITE_ADDRESS = 2;

const serve: Server = async ({ read, reply, sql }) => {
  const { request_code, customer_no, address } = read("address_rq");
  if (request_code === WRITE_ADDRESS) {
    const values = [address.street, address.city, address.postcode, customer_no];
    const { count } = await sql.run(
      "update =address set street = ?, city = ?, postcode = ? where customer_no = ?",
      ...values,
    );
    if (count === 0)
      await sql.run("insert into =address (street, city, postcode, customer_no) values (?, ?, ?, ?)", ...values);
  }
  const { rows } = await sql.run("select street, city, postcode from =address where customer_no = ?", customer_no);
  if (rows.length === 0) return reply("refusal", { reason: "We have no address for you yet." });
  const [street, city, postcode] = rows[0];
  return reply("address_rp", { address: { street, city, postcode } });
};

export default serve;
