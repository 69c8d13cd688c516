CREATE TABLE =account (
  id      INTEGER NOT NULL,
  title   VARCHAR(30) NOT NULL,
  balance NUMERIC(11, 2) NOT NULL,
  PRIMARY KEY (id)
);
INSERT INTO =account VALUES (10001, 'Checking', 1250.00);
INSERT INTO =account VALUES (10002, 'Savings', 8400.50);
INSERT INTO =account VALUES (10003, 'Holiday fund', 310.25);
