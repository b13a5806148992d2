package dev.paceline.jdbc.internal.metadata;

import java.sql.Types;
import java.util.Set;

/** The functions that work inside JDBC's {@code {fn ...}} escape, as JDBC groups and names them. */
public final class EscapeFunctions {
  public static final String NUMERIC =
      "ABS,ACOS,ASIN,ATAN,ATAN2,CEILING,COS,COT,DEGREES,EXP,FLOOR,LOG,LOG10,MOD,PI,POWER,RADIANS,"
          + "RAND,ROUND,SIGN,SIN,SQRT,TAN,TRUNCATE";

  public static final String STRING =
      "ASCII,CHAR,CONCAT,LCASE,LEFT,LENGTH,LOCATE,LTRIM,REPEAT,REPLACE,RIGHT,RTRIM,SUBSTRING,UCASE";

  public static final String TIME_AND_DATE =
      "CURDATE,CURTIME,DAYNAME,DAYOFMONTH,DAYOFWEEK,DAYOFYEAR,HOUR,MINUTE,MONTH,MONTHNAME,NOW,"
          + "QUARTER,SECOND,TIMESTAMPADD,TIMESTAMPDIFF,WEEK,YEAR";

  public static final String SYSTEM = "IFNULL";

  private static final Set<Integer> NUMBERS =
      Set.of(
          Types.BOOLEAN,
          Types.TINYINT,
          Types.SMALLINT,
          Types.INTEGER,
          Types.BIGINT,
          Types.DECIMAL,
          Types.NUMERIC,
          Types.REAL,
          Types.FLOAT,
          Types.DOUBLE);
  private static final Set<Integer> TEXTS = Set.of(Types.CHAR, Types.VARCHAR, Types.LONGVARCHAR);
  private static final Set<Integer> TIMES = Set.of(Types.DATE, Types.TIME, Types.TIMESTAMP);

  private EscapeFunctions() {}

  /** Whether CONVERT takes a value from one of {@link Types} to another. */
  public static boolean converts(int from, int to) {
    if (TEXTS.contains(from) || TEXTS.contains(to)) {
      return isKnown(from) && isKnown(to);
    }
    if (TIMES.contains(from) && TIMES.contains(to)) {
      return from == to || from == Types.TIMESTAMP || (from == Types.DATE && to == Types.TIMESTAMP);
    }
    return NUMBERS.contains(from) && NUMBERS.contains(to);
  }

  private static boolean isKnown(int type) {
    return NUMBERS.contains(type) || TEXTS.contains(type) || TIMES.contains(type);
  }
}
