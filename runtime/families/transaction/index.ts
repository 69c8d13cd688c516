export {
  FileError,
  type Participant,
  TransactionError,
  type TransactionId,
  type TransactionSession,
  transactionService,
} from "./service.ts";
export { beginTransaction, Transaction, Transaction as transaction } from "./transaction.ts";
