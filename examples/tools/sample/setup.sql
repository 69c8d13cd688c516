create table =author (
  author_id integer not null,
  name varchar(40) not null,
  country char(2) default "GB" not null,
  primary key (author_id)
);

create table =book (
  book_id integer not null,
  author_id integer not null,
  title varchar(60) not null heading "Title",
  published smallint not null,
  price numeric(6, 2) not null,
  restocked date,
  primary key (book_id)
);
create index $data.shop.bookauth on =book (author_id, published desc);
create constraint price_not_negative on =book check price >= 0;

create view =bargain (title, price) as select title, price from =book where price < 8;

insert into =author values (1, "Jane Austen", "GB");
insert into =author values (2, "Herman Melville", "US");
insert into =author values (3, "Émile Zola", "FR");
insert into =author values (4, "Charlotte Brontë", "GB");

insert into =book values (101, 1, "Sense and Sensibility", 1811, 7.50, date "2002-01-14");
insert into =book values (102, 1, "Pride and Prejudice", 1813, 8.95, date "2002-02-04");
insert into =book values (103, 1, "Mansfield Park", 1814, 9.25, null);
insert into =book values (104, 1, "Emma", 1815, 6.99, date "2001-11-30");
insert into =book values (105, 2, "Typee", 1846, 11.00, null);
insert into =book values (106, 2, "Moby-Dick", 1851, 14.50, date "2002-02-11");
insert into =book values (107, 3, "Thérèse Raquin", 1867, 10.40, date "2001-09-03");
insert into =book values (108, 3, "Nana", 1880, 12.00, null);
insert into =book values (109, 3, "Germinal", 1885, 13.75, date "2002-01-28");
insert into =book values (110, 4, "Jane Eyre", 1847, 7.95, date "2002-02-18");
insert into =book values (111, 4, "Shirley", 1849, 9.80, null);
insert into =book values (112, 4, "Villette", 1853, 10.15, date "2001-12-10");
