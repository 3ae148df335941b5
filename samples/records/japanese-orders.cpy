      * Orders of an invented shop: CCSID 930, with record descriptor
      * words. PAY-KIND says which view of the payment holds.
       01  ORDER-RECORD.
           05  ORDER-NO             PIC 9(7).
           05  BUYER.
               10  BUYER-KANJI      PIC G(8) USAGE DISPLAY-1.
               10  BUYER-KANA       PIC X(16).
               10  BUYER-ADDRESS    PIC X(36).
           05  PAY-KIND             PIC X.
               88  BY-TRANSFER      VALUE 'T'.
               88  BY-INSTALMENT    VALUE 'I'.
           05  TRANSFER.
               10  BANK             PIC X(14).
           05  INSTALMENT           REDEFINES TRANSFER.
               10  MONTHS           PIC 99 COMP.
               10  RATE             PIC S99V999 COMP-3.
               10  FILLER           PIC X(9).
           05  LINE-COUNT           PIC 9.
           05  ORDER-LINE           OCCURS 1 TO 3 TIMES
                                    DEPENDING ON LINE-COUNT.
               10  ITEM             PIC X(16).
               10  AMOUNT           PIC S9(7) COMP-3.
           05  TOTAL                PIC S9(8).
