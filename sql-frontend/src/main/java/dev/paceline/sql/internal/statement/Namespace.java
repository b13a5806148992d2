package dev.paceline.sql.internal.statement;

import dev.paceline.sql.internal.syntax.Names;
import java.util.Set;

/** The catalog and the schema that hold every table, for the tools that want one of each. */
public final class Namespace {
  public static final String CATALOG = "paceline";
  public static final String SCHEMA = "main";
  public static final String INFORMATION_SCHEMA = "information_schema";

  private static final String TEMPORARY = "temp";
  private static final Set<String> SPELLINGS = Set.of(CATALOG, SCHEMA, "public", TEMPORARY);

  private Namespace() {}

  /** Whether this may stand before a table's name. */
  public static boolean isOurs(String qualifier) {
    return SPELLINGS.contains(Names.key(qualifier));
  }

  /** Whether only a temporary table or view is meant with this before its name. */
  public static boolean isTemporary(String qualifier) {
    return qualifier.equalsIgnoreCase(TEMPORARY);
  }

  public static String noSuchSchema(String name) {
    return "There is no schema \"%s\". All tables are in \"%s\".".formatted(name, SCHEMA);
  }
}
