import type { Server } from "../ddl/staff.ddl.d.ts";

const STAFF = [
  { employee_no: 1001, job: "Teller", department: "Branch", salary: "38500.00" },
  { employee_no: 1002, job: "Branch manager", department: "Branch", salary: "71250.00" },
  { employee_no: 2001, job: "System operator", department: "Operations", salary: "54000.00" },
  { employee_no: 2002, job: "COBOL programmer", department: "Operations", salary: "88900.50" },
  { employee_no: 3001, job: "Auditor", department: "Finance", salary: "67400.00" },
];

const lookUp: Server = ({ read, reply }) => {
  const { employee_no, department } = read("lookup_rq");
  const employee = STAFF.filter(
    (each) => [0, each.employee_no].includes(employee_no) && ["", each.department].includes(department),
  );
  return employee.length > 0 ? reply("lookup_rp", { employee }) : reply("refusal", { reason: "No employee matches." });
};

export default lookUp;
