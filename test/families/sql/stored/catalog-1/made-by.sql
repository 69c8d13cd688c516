-- The statements that made the two databases beside this file. No test runs them.
create table $data.kept.texts (id int no default not null, a char(5), b varchar(12), c nchar(3), d pic x(4),
  e char(4) upshift, f varchar(6) character set iso88591 heading "Latin", key id);
insert into $data.kept.texts values (1, "ab", "it's é€😀 ", "日本", "\n", "up", "Zoë");
insert into $data.kept.texts (id) values (2);

create table $data.kept.numbers (id int no default not null, a smallint, b smallint unsigned, c int, d int unsigned, e largeint,
  f numeric(18,2), g numeric(4) unsigned, h decimal(9,4), i pic s9(3)v99, j pic 9(4) comp, k real, l float, m double precision, key id);
insert into $data.kept.numbers values (1, -32768, 65535, -2147483648, 4294967295, 9223372036854775807,
  9999999999999999.99, 9999, -0.0001, -123.45, 42, 0.1e0, 1.5e300, 0.30000000000000004e0);
insert into $data.kept.numbers (id) values (2);

create table $data.kept.times (id int no default not null, a date, b time, c timestamp, d datetime year to minute, e datetime month to day,
  f datetime hour to fraction(3), g interval year(3) to month, h interval day(3) to fraction(6), i interval minute, key id);
insert into $data.kept.times values (1, date "1999-12-31", time "23:59:58", timestamp "2000-02-29:01:02:03.000004",
  datetime "0001-01-01:00:01" year to minute, datetime "02-29" month to day, datetime "04:05:06.789" hour to fraction(3),
  interval "100-11" year(3) to month, interval "123:04:05:06.000007" day(3) to fraction(6), - interval "59" minute);
insert into $data.kept.times (id) values (2);

create table $data.kept.account (branch char(2) no default not null, num int no default not null, owner varchar(9) default "nobody" not null,
  balance numeric(9,2) default 1.50 not null, opened date default system, key (branch, num desc));
create unique index $data.kept.byowner on $data.kept.account (owner);
create index $data.kept.bysum on $data.kept.account (balance desc, opened);
create constraint solvent on $data.kept.account check balance >= 0;
insert into $data.kept.account values ("N", 1, "first", 10, date "2001-01-01");
insert into $data.kept.account values ("N", 2, "second", 200.05, date "2002-02-02");
insert into $data.kept.account values ("S", 1, "third", 3000, null);
create view $data.kept.north as select * from $data.kept.account where branch = "N" for protection with check option;
create view $data.kept.totals (branch, total) as select branch, sum(balance) from $data.kept.account group by branch;
alter table $data.kept.account add column note char(3) default "new";

create table $data.kept.journal (line varchar(9));
insert into $data.kept.journal values ("one");
insert into $data.kept.journal values ("two");
insert into $data.kept.journal values ("gone");
delete from $data.kept.journal where line = "gone";

create table $data.kept.events (kind char(1) no default not null, n int) clustering key (kind desc);
insert into $data.kept.events values ("a", 1);
insert into $data.kept.events values ("b", 2);
insert into $data.kept.events values ("a", 3);
