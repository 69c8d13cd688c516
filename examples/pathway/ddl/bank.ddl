* The messages of the home bank. Each starts with a request code or a reply code.

CONSTANT most-accounts VALUE 8.

DEF request-code TYPE ENUM BEGIN.
  89 read-address  VALUE 1.
  89 write-address.
  89 list-accounts.
  89 withdraw.
  89 deposit.
END.

DEF customer-no TYPE BINARY 32.
DEF account-no  PIC 9(8).
DEF money       PIC S9(13)V99 COMP.

DEF address.
  02 street       PIC X(30).
  02 city         PIC X(20).
  02 postcode     PIC X(10).
END.

DEF address-rq.
  02 request-code TYPE *.
  02 customer-no  TYPE *.
  02 address      TYPE *.
END.

DEF address-rp.
  02 reply-code   TYPE BINARY 16 VALUE 0.
  02 address      TYPE *.
END.

DEF account-rq.
  02 request-code TYPE *.
  02 customer-no  TYPE *.
  02 account-no   TYPE *.
  02 amount       TYPE money.
END.

DEF account-rp.
  02 reply-code   TYPE BINARY 16 VALUE 0.
  02 held         TYPE BINARY 16.
  02 account      OCCURS 0 TO most-accounts TIMES DEPENDING ON held.
    03 account-no TYPE *.
    03 title      PIC X(12).
    03 balance    TYPE money.
END.

DEF refusal.
  02 reply-code   TYPE BINARY 16 VALUE 1.
  02 reason       PIC X(60).
END.
