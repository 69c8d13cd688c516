* The messages of the employee lookup.

DEF employee.
  02 employee-no PIC 9(4).
  02 job         PIC X(20).
  02 department  PIC X(12).
  02 salary      PIC 9(7)V99 COMP-3.
END.

DEF lookup-rq.
  02 employee-no PIC 9(4).
  02 department  PIC X(12).
END.

DEF lookup-rp.
  02 reply-code  TYPE BINARY 16 VALUE 0.
  02 found       TYPE BINARY 16.
  02 employee    TYPE * OCCURS 0 TO 20 TIMES DEPENDING ON found.
END.

DEF refusal.
  02 reply-code  TYPE BINARY 16 VALUE 1.
  02 reason      PIC X(60).
END.
