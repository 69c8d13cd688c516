* The messages of ORDER-SVR, which prices an order.

CONSTANT most-lines VALUE 4.

DEF shipping TYPE ENUM BEGIN.
  89 by-post.
  89 by-courier.
END.

DEF order-request.
  02 request-code  TYPE BINARY 16 VALUE 1.
  02 customer.
    03 name        PIC X(20).
    03 postcode    PIC X(7).
  02 shipping      TYPE *.
  02 is-gift       TYPE LOGICAL 2 HEADING "Wrap as a gift".
  02 line-count    TYPE BINARY 16.
  02 order-line    OCCURS 0 TO most-lines TIMES DEPENDING ON line-count.
    03 sku         PIC X(6).
    03 quantity    PIC 9(3).
END.

DEF order-reply.
  02 reply-code    TYPE BINARY 16.
  02 deliver-to    PIC X(28).
  02 shipping      TYPE *.
  02 total         PIC S9(7)V99 COMP.
  02 line-count    TYPE BINARY 16.
  02 priced-line   OCCURS 0 TO most-lines TIMES DEPENDING ON line-count.
    03 description PIC X(16).
    03 amount      PIC S9(7)V99 COMP-3.
END.

DEF error-reply.
  02 reply-code    TYPE BINARY 16.
  02 reason        PIC X(60).
END.
