create table =orders (
  ref      varchar(12) no default not null,
  customer varchar(60) no default not null,
  primary key ref
);

create table =lines (
  ref      varchar(12)           no default not null,
  line_no  numeric(4) unsigned   no default not null,
  sku      varchar(12)           no default not null,
  quantity numeric(6) unsigned   no default not null,
  price    numeric(9,2) unsigned no default not null,
  primary key (ref, line_no)
);

insert into =orders values ("A-1", "Bolt & Nut Ltd");
insert into =lines values ("A-1", 1, "B-4", 100, 0.35);
