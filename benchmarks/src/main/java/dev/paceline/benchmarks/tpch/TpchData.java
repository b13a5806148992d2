package dev.paceline.benchmarks.tpch;

import dev.paceline.benchmarks.harness.CsvWriter;
import dev.paceline.benchmarks.harness.RaceException;
import dev.paceline.benchmarks.harness.Workspace;
import dev.paceline.benchmarks.sql.CsvTable;
import io.trino.tpch.LineItemColumn;
import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The eight TPC-H tables as CSV files with headers, with values spelt as dbgen spells them. */
public final class TpchData {
  public static final List<CsvTable> TABLES =
      TpchTable.getTables().stream().map(TpchData::declare).toList();

  private static final double SMALLEST_SCALE = 0.001;

  /** Order keys fit the INTEGER that the peers are given up to this scale. */
  private static final int LARGEST_SCALE = 300;

  private TpchData() {}

  /** The chosen folder, or else the usual one for this scale, filled if it is not yet. */
  public static Path folder(@Nullable Path chosen, double scale) throws IOException {
    if (!(scale >= SMALLEST_SCALE && scale <= LARGEST_SCALE)) {
      throw new RaceException(
          "The scale must lie between %s and %s.".formatted(SMALLEST_SCALE, LARGEST_SCALE));
    }
    String name = "data/tpch-" + BigDecimal.valueOf(scale).stripTrailingZeros().toPlainString();
    return Workspace.generatedOnce(
        chosen != null ? chosen : Workspace.target(name),
        folder -> {
          for (TpchTable<?> table : TpchTable.getTables()) {
            write(table, scale, folder);
          }
        });
  }

  private static CsvTable declare(TpchTable<?> table) {
    return new CsvTable(
        table.getTableName(),
        table.getColumns().stream()
            .map(column -> new CsvTable.Column(column.getColumnName(), type(column)))
            .toList());
  }

  private static String type(TpchColumn<?> column) {
    return switch (column.getType().getBase()) {
      case IDENTIFIER, INTEGER -> "INTEGER";
      case DOUBLE -> isQuantity(column) ? "INTEGER" : "DECIMAL(15,2)";
      case DATE -> "DATE";
      case VARCHAR -> "STRING";
    };
  }

  /** The generator calls the quantity a double, but dbgen writes it as a whole number. */
  private static boolean isQuantity(TpchColumn<?> column) {
    return column.equals(LineItemColumn.QUANTITY);
  }

  private static <E extends TpchEntity> void write(TpchTable<E> table, double scale, Path folder)
      throws IOException {
    CsvTable declared = declare(table);
    try (var csv = new CsvWriter(declared.file(folder), declared.header())) {
      for (E row : table.createGenerator(scale, 1, 1)) {
        for (TpchColumn<E> column : table.getColumns()) {
          writeCell(csv, column, row);
        }
        csv.endRow();
      }
    }
  }

  private static <E extends TpchEntity> void writeCell(CsvWriter csv, TpchColumn<E> column, E row) {
    switch (column.getType().getBase()) {
      case IDENTIFIER -> csv.integer(column.getIdentifier(row));
      case INTEGER -> csv.integer(column.getInteger(row));
      case DATE -> csv.date(LocalDate.ofEpochDay(column.getDate(row)));
      case VARCHAR -> csv.text(column.getString(row));
      case DOUBLE -> {
        if (isQuantity(column)) {
          csv.integer(Math.round(column.getDouble(row)));
        } else {
          csv.cents(Math.round(column.getDouble(row) * 100));
        }
      }
    }
  }
}
