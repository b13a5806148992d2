package dev.paceline.benchmarks.analyst;

import dev.paceline.benchmarks.harness.CsvWriter;
import dev.paceline.benchmarks.sql.CsvTable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Fills the star schema with what TPC-H lacks. Every foreign key but the product may be null, and
 * so may most attributes. Sales are skewed: the top hundredth of the customers, products or stores
 * has about a fifth of them. Customer and date keys are not consecutive.
 */
final class StarData {
  private static final LocalDate FIRST_DAY = LocalDate.of(2022, 1, 1);
  private static final int DAYS = 1096;
  private static final int STORES = 200;
  private static final int PROMOTIONS = 300;
  private static final int NULL_KEY = 0;

  /** A prime above any table's size: multiplying by it scatters the popular keys. */
  private static final long SCATTER = 2_147_483_647L;

  private static final List<String> REGIONS = List.of("North", "East", "South", "West", "Islands");
  private static final List<String> SEGMENTS = List.of("Household", "Trade", "School", "Club");
  private static final List<String> DOMAINS =
      List.of("post.example", "Mail.example", "mail.example", "campus.test", "works.test");
  private static final List<String> CATEGORIES =
      List.of("Kitchen", "Garden", "Tools", "Toys", "Lighting", "Outdoor", "Office", "Bath");
  private static final List<String> MATERIALS =
      List.of("steel", "oak", "linen", "copper", "recycled glass", "bamboo", "enamel");
  private static final List<String> GOODS =
      List.of("lamp", "basket", "kettle", "stool", "planter", "tray", "hook set", "crate", "jug");
  private static final List<String> CHANNELS = List.of("email", "leaflet", "radio", "search");
  private static final List<String> REASONS =
      List.of("damaged", "wrong size", "late", "changed mind", "not as described");

  private final Path folder;
  private final int sales;
  private final int customers;
  private final int[] priceCents;
  private final Random random;

  StarData(Path folder, int sales, long seed) {
    this.folder = folder;
    this.sales = sales;
    this.customers = Math.max(100, sales / 10);
    this.priceCents = new int[Math.max(100, sales / 250)];
    this.random = new Random(seed);
  }

  void write() throws IOException {
    dimension(StarSchema.CALENDAR, DAYS, this::calendarDay);
    dimension(StarSchema.CUSTOMERS, customers, this::customer);
    dimension(StarSchema.PRODUCTS, priceCents.length, this::product);
    dimension(
        StarSchema.STORES,
        STORES,
        (csv, i) -> csv.integer(i + 1).text("Store " + (i + 1)).text(pick(REGIONS, 0)));
    dimension(
        StarSchema.PROMOTIONS, PROMOTIONS, (csv, i) -> csv.integer(i + 1).text(pick(CHANNELS, 5)));
    try (CsvWriter salesCsv = open(StarSchema.SALES);
        CsvWriter refundsCsv = open(StarSchema.REFUNDS)) {
      for (int order = 1, written = 0; written < sales; order++) {
        int lines = Math.min(1 + skewed(8), sales - written);
        order(salesCsv, refundsCsv, order, lines, (int) ((long) written * DAYS / sales));
        written += lines;
      }
    }
  }

  private void dimension(CsvTable table, int rows, ObjIntConsumer<CsvWriter> cells)
      throws IOException {
    try (CsvWriter csv = open(table)) {
      for (int row = 0; row < rows; row++) {
        cells.accept(csv, row);
        csv.endRow();
      }
    }
  }

  private CsvWriter open(CsvTable table) throws IOException {
    return new CsvWriter(table.file(folder), table.header());
  }

  private void calendarDay(CsvWriter csv, int day) {
    LocalDate date = FIRST_DAY.plusDays(day);
    csv.integer(dateId(day)).date(date).integer(date.getYear()).integer(date.getMonthValue());
    csv.text(date.getDayOfWeek().name().toLowerCase(Locale.ROOT));
  }

  private void customer(CsvWriter csv, int index) {
    String mailbox = Long.toString(random.nextLong() >>> 20, Character.MAX_RADIX);
    csv.integer(customerId(index));
    csv.text(chance(6) ? null : mailbox + "@" + pick(DOMAINS, 0));
    csv.text(pick(SEGMENTS, 10)).text(pick(REGIONS, 4));
    key(csv, chance(25) ? NULL_KEY : 1945 + random.nextInt(60));
  }

  private void product(CsvWriter csv, int index) {
    priceCents[index] = 199 + 50 * skewed(600);
    csv.integer(index + 1);
    csv.text(pick(MATERIALS, 0) + " " + pick(GOODS, 0) + ", model " + (index + 1));
    csv.text(pick(CATEGORIES, 2)).text(chance(12) ? null : "Brand " + (1 + skewed(400)));
    csv.cents(priceCents[index]);
  }

  private void order(CsvWriter salesCsv, CsvWriter refundsCsv, int order, int lines, int day)
      throws IOException {
    int date = chance(1) ? NULL_KEY : dateId(day);
    int customer = chance(8) ? NULL_KEY : customerId(popular(customers));
    int store = chance(15) ? NULL_KEY : 1 + popular(STORES);
    for (int line = 1; line <= lines; line++) {
      int product = popular(priceCents.length);
      int promotion = chance(70) ? NULL_KEY : 1 + popular(PROMOTIONS);
      int quantity = 1 + skewed(12);
      long amount = (long) quantity * priceCents[product];
      salesCsv.integer(order).integer(line);
      for (int key : new int[] {date, customer, store, product + 1, promotion}) {
        key(salesCsv, key);
      }
      salesCsv.integer(quantity).cents(amount);
      if (promotion == NULL_KEY) {
        salesCsv.empty();
      } else {
        salesCsv.cents(amount * (5 + promotion % 30) / 100);
      }
      salesCsv.endRow();
      if (chance(7)) {
        key(refundsCsv.integer(order).integer(line), customer);
        refundsCsv.text(pick(REASONS, 20)).cents(amount / (1 + random.nextInt(2))).endRow();
      }
    }
  }

  private static void key(CsvWriter csv, int key) {
    if (key == NULL_KEY) {
      csv.empty();
    } else {
      csv.integer(key);
    }
  }

  /** The usual key of a warehouse's calendar: 20220131. */
  private static int dateId(int day) {
    LocalDate date = FIRST_DAY.plusDays(day);
    return date.getYear() * 10_000 + date.getMonthValue() * 100 + date.getDayOfMonth();
  }

  private static int customerId(int index) {
    return 100_000 + 37 * index;
  }

  private boolean chance(int percent) {
    return random.nextInt(100) < percent;
  }

  /** A number below the bound, the smaller the likelier. */
  private int skewed(int bound) {
    double draw = random.nextDouble();
    return (int) (bound * draw * draw * draw);
  }

  /** A skewed number below the bound, with the likely ones spread over the whole range. */
  private int popular(int bound) {
    return (int) ((skewed(bound) + 1) * SCATTER % bound);
  }

  private @Nullable String pick(List<String> choices, int percentNull) {
    return chance(percentNull) ? null : choices.get(skewed(choices.size()));
  }
}
