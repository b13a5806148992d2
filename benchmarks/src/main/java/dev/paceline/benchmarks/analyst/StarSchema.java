package dev.paceline.benchmarks.analyst;

import dev.paceline.benchmarks.sql.CsvTable;
import java.util.List;

/** The tables of an invented chain of shops: two of facts, and five dimensions. */
final class StarSchema {
  static final CsvTable SALES =
      CsvTable.of(
          "sales",
          "order_id INTEGER",
          "line_number INTEGER",
          "date_id INTEGER",
          "customer_id INTEGER",
          "store_id INTEGER",
          "product_id INTEGER",
          "promotion_id INTEGER",
          "quantity INTEGER",
          "amount DECIMAL(15,2)",
          "discount DECIMAL(15,2)");
  static final CsvTable REFUNDS =
      CsvTable.of(
          "refunds",
          "order_id INTEGER",
          "line_number INTEGER",
          "customer_id INTEGER",
          "reason STRING",
          "refunded DECIMAL(15,2)");
  static final CsvTable CALENDAR =
      CsvTable.of(
          "calendar",
          "date_id INTEGER",
          "calendar_date DATE",
          "calendar_year INTEGER",
          "calendar_month INTEGER",
          "day_name STRING");
  static final CsvTable CUSTOMERS =
      CsvTable.of(
          "customers",
          "customer_id INTEGER",
          "email STRING",
          "segment STRING",
          "region STRING",
          "birth_year INTEGER");
  static final CsvTable PRODUCTS =
      CsvTable.of(
          "products",
          "product_id INTEGER",
          "product_name STRING",
          "category STRING",
          "brand STRING",
          "list_price DECIMAL(15,2)");
  static final CsvTable STORES =
      CsvTable.of("stores", "store_id INTEGER", "store_name STRING", "region STRING");
  static final CsvTable PROMOTIONS =
      CsvTable.of("promotions", "promotion_id INTEGER", "channel STRING");

  static final List<CsvTable> TABLES =
      List.of(SALES, REFUNDS, CALENDAR, CUSTOMERS, PRODUCTS, STORES, PROMOTIONS);

  private StarSchema() {}
}
