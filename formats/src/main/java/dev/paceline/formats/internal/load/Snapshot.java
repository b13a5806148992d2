package dev.paceline.formats.internal.load;

import dev.paceline.formats.internal.table.TableData;
import java.util.List;
import java.util.Map;

/**
 * A table as its files were at one moment, with all that reading them brought to light.
 *
 * @param warnings what was skipped or assumed, a sentence or two each
 * @param dialect how the files were read, by the name of the option that would change it
 * @param rejected the rows that {@code on_error = 'skip'} set aside: file, line and reason
 */
public record Snapshot(
    TableData data, List<String> warnings, Map<String, String> dialect, TableData rejected) {}
