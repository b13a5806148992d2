package dev.paceline.sql.internal.statement;

import dev.paceline.sql.internal.syntax.Names;
import java.util.Set;

/** The catalog and the schema that hold every table, for the tools that want one of each. */
public final class Namespace {
  public static final String CATALOG = "paceline";
  public static final String SCHEMA = "main";
  public static final String INFORMATION_SCHEMA = "information_schema";

  private static final Set<String> SPELLINGS = Set.of(CATALOG, SCHEMA, "public", "temp");

  private Namespace() {}

  /** Whether a table's name means the same with this before it. */
  public static boolean isOurs(String qualifier) {
    return SPELLINGS.contains(Names.key(qualifier));
  }

  public static String noSuchSchema(String name) {
    return "There is no schema \"%s\". All tables are in \"%s\".".formatted(name, SCHEMA);
  }
}
