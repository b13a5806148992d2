-- Paceline catalog, format 1
-- Paceline rewrites this file, and keeps no other comments.

CREATE EXTERNAL TABLE "declared" (
  "n" INTEGER NOT NULL,
  "s" VARCHAR
) LOCATION 'raw.txt' OPTIONS ("delimiter" = ';', "header" = 'false');

CREATE TABLE "empty" (
  "i" INTEGER
) FILES (
);

CREATE TABLE "every_type" (
  "id" INTEGER NOT NULL,
  "flag" BOOLEAN,
  "tiny" TINYINT,
  "small" SMALLINT,
  "big" BIGINT,
  "price" DECIMAL(9,2),
  "wide" DECIMAL(38,4),
  "r" REAL,
  "d" DOUBLE,
  "the ""name""" VARCHAR NOT NULL DEFAULT 'it''s',
  "day" DATE,
  "t" TIME,
  "ts" TIMESTAMP,
  "months" INTERVAL YEAR TO MONTH,
  "span" INTERVAL DAY TO SECOND,
  PRIMARY KEY ("id"),
  UNIQUE ("day")
) FILES (
  '57dd1b50-c5dc-d4df-0000-000000000001.arrow'
);

CREATE TABLE "repeats" (
  "i" BIGINT,
  "side" VARCHAR
) FILES (
  '3222d1cb-0767-be18-0000-000000000000.arrow'
);

CREATE VIEW "sides" ("name") AS
SELECT side, count(*) AS n FROM repeats GROUP BY ALL;
