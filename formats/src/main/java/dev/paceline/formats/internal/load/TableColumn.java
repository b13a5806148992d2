package dev.paceline.formats.internal.load;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.formats.internal.csv.Scan;
import dev.paceline.formats.internal.text.Evidence;
import dev.paceline.formats.internal.text.Spelling;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column that a table's files have, with the evidence of all of them.
 *
 * @param places for each file, the column's index in it, or {@link #ABSENT}
 */
record TableColumn(
    String name,
    List<Integer> places,
    Evidence evidence,
    Spelling spelling,
    @Nullable DataType declared) {
  static final int ABSENT = -1;

  DataType type() {
    return declared != null ? declared : evidence.type(spelling);
  }

  TableColumn spelled(Spelling chosen) {
    return new TableColumn(name, places, evidence, chosen, declared);
  }

  /** Null if the file with that index lacks the column. */
  Scan.@Nullable Findings findings(List<ParsedFile> files, int file) {
    int place = places.get(file);
    return place == ABSENT ? null : files.get(file).csv().scan().columns().get(place);
  }
}
