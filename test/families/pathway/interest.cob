*> A server for the tests. It adds interest to a balance, and dies or hangs when told to.
*> Built with: cobc -x -free -fbinary-size=2-4-8 interest.cob
IDENTIFICATION DIVISION.
PROGRAM-ID. interest.
DATA DIVISION.
WORKING-STORAGE SECTION.
01 frame.
   02 frame-length PIC 9(9) COMP.
   02 interest-msg.
      03 command   PIC X(5).
      03 FILLER    PIC X.
      03 served    PIC S9(4) COMP.
      03 balance   PIC S9(15)V99 COMP.
      03 rate      PIC S9V9(4) COMP-3.
      03 earned    PIC S9(15)V99 SIGN LEADING SEPARATE.
      03 holder    PIC X(8).
01 total           PIC S9(4) COMP VALUE 0.
01 have            BINARY-LONG.
01 wanted          BINARY-LONG.
01 missing         BINARY-C-LONG.
01 got             BINARY-LONG.
PROCEDURE DIVISION.
    PERFORM FOREVER
        INITIALIZE frame
        MOVE 0 TO have
        MOVE 4 TO wanted
        PERFORM receive-bytes
        ADD frame-length TO wanted
        IF wanted > LENGTH OF frame STOP RUN RETURNING 2 END-IF
        PERFORM receive-bytes
        EVALUATE command
            WHEN "DIE"  STOP RUN RETURNING 3
            WHEN "HANG" CALL "C$SLEEP" USING 600
        END-EVALUATE
        ADD 1 TO total
        MOVE total TO served
        COMPUTE earned ROUNDED = balance * rate
        ADD earned TO balance
        MOVE FUNCTION UPPER-CASE(holder) TO holder
        MOVE LENGTH OF interest-msg TO frame-length
        MOVE LENGTH OF frame TO missing
        CALL "write" USING BY VALUE 1 BY REFERENCE frame BY VALUE missing RETURNING got
    END-PERFORM.

receive-bytes.
    PERFORM UNTIL have = wanted
        COMPUTE missing = wanted - have
        CALL "read" USING BY VALUE 0 BY REFERENCE frame(have + 1:) BY VALUE missing RETURNING got
        IF got <= 0 STOP RUN RETURNING 0 END-IF
        ADD got TO have
    END-PERFORM.
