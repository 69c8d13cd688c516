import type { Family } from "../../page/family.ts";

declare module "../../site/site.ts" {
  interface Config {
    splitTransactions: boolean;
  }
}

export const transaction: Family = {
  name: "transaction",
  constructors: { "atp.transaction": { type: "Transaction" } },
  types: {
    Transaction: {
      members: {
        error: "number",
        status: "string",
        transid: "string",
        commit: { returns: "void", waits: true },
        rollback: { returns: "void", waits: true },
      },
    },
  },
  services: ["transactionService"],
  supply: (site) => `export const maySplit = ${site.config.splitTransactions};\n`,
};
