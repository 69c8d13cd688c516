CREATE TABLE =account (
  account_no  NUMERIC(8) NOT NULL,
  customer_no NUMERIC(8) NOT NULL,
  title       VARCHAR(12) NOT NULL,
  balance     NUMERIC(15, 2) NOT NULL,
  PRIMARY KEY (account_no)
);

CREATE TABLE =address (
  customer_no NUMERIC(8) NOT NULL,
  street      VARCHAR(30) NOT NULL,
  city        VARCHAR(20) NOT NULL,
  postcode    VARCHAR(10) NOT NULL,
  PRIMARY KEY (customer_no)
);

INSERT INTO =account VALUES (10001, 1, 'Checking', 1250.00);
INSERT INTO =account VALUES (10002, 1, 'Savings', 8400.50);
INSERT INTO =address VALUES (1, '1 Sample Street', 'Sampletown', '95014');
