-- Runs once, on a database with no tables.

create table =customer (
  number    numeric(6) unsigned no default not null,
  name      varchar(40) no default not null,
  street    varchar(40) no default not null,
  town      varchar(30) no default not null,
  postcode  varchar(10) no default not null,
  salt      char(32) no default not null,
  hash      char(64) no default not null,
  primary key number
) organization key sequenced;

create table =account (
  number      numeric(8) unsigned no default not null,
  customer    numeric(6) unsigned no default not null,
  title       varchar(20) no default not null,
  balance     numeric(15,2) default 0 not null,
  last_entry  integer default 0 not null,
  primary key number
) organization key sequenced;
create index $data.homebank.byowner on =account (customer);
create constraint in_credit on =account check balance >= 0;

-- The lines of a statement. The balance is the one after the entry.
create table =entry (
  account  numeric(8) unsigned no default not null,
  seq      integer no default not null,
  posted   datetime year to second default current not null,
  details  varchar(80) no default not null,
  amount   numeric(15,2) no default not null,
  balance  numeric(15,2) no default not null,
  primary key (account, seq)
) organization key sequenced;

-- Each transfer form has a reference of its own, so that sending it twice pays once.
create table =transfer (
  reference  char(32) no default not null,
  customer   numeric(6) unsigned no default not null,
  source     numeric(8) unsigned no default not null,
  target     numeric(8) unsigned no default not null,
  amount     numeric(15,2) no default not null,
  primary key reference
) organization key sequenced;

-- The key that signs cookies. The first request makes it.
create table =secret (
  purpose  char(8) no default not null,
  secret   char(64) no default not null,
  primary key purpose
);

-- Two sample customers. The password of each is "homebank".
insert into =customer values (1001, "Corner Bakery", "12 Mill Lane", "Riverside", "40112",
  "1fb03ba1f8abbae63ddb1e8fb86722e1", "4a79f0207926fec614e71c387d610067d2023db0009c6c5ecf91f135eef1a9d6");
insert into =customer values (1002, "Valley Flour Mill", "3 Weir Road", "Upper Ford", "40377",
  "8faa57e15ad2f8ca8297c16166e8dfc7", "a977076d95482238f9a053380db5d4158b4a47846d7dacbff1be383ec072cb24");

insert into =account values (10010001, 1001, "Current account", 3774.64, 8);
insert into =entry values (10010001, 1, current - interval "28" day, "Opening deposit", 2500.00, 2500.00);
insert into =entry values (10010001, 2, current - interval "24" day, "Counter takings", 1184.35, 3684.35);
insert into =entry values (10010001, 3, current - interval "21" day, "Rent, 12 Mill Lane", -950.00, 2734.35);
insert into =entry values (10010001, 4, current - interval "17" day, "Counter takings", 1312.80, 4047.15);
insert into =entry values (10010001, 5, current - interval "14" day, "Oven repair", -286.49, 3760.66);
insert into =entry values (10010001, 6, current - interval "9" day, "Electricity", -174.12, 3586.54);
insert into =entry values (10010001, 7, current - interval "5" day, "Wedding cake, order 218", 420.00, 4006.54);
insert into =entry values (10010001, 8, current - interval "2" day, "Butter & eggs", -231.90, 3774.64);

insert into =account values (10010002, 1001, "Savings", 12031.25, 2);
insert into =entry values (10010002, 1, current - interval "28" day, "Opening deposit", 12000.00, 12000.00);
insert into =entry values (10010002, 2, current - interval "1" day, "Interest", 31.25, 12031.25);

insert into =account values (10020001, 1002, "Current account", 6869.40, 2);
insert into =entry values (10020001, 1, current - interval "28" day, "Opening deposit", 8400.00, 8400.00);
insert into =entry values (10020001, 2, current - interval "11" day, "Wheat, 6 tonnes", -1530.60, 6869.40);
