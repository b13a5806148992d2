package dev.paceline.plan.internal.function.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.TextInterner;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.function.support.TextBuffer;
import dev.paceline.plan.internal.function.support.Utf8;
import dev.paceline.plan.internal.runtime.Scratch;
import dev.paceline.plan.internal.runtime.Text;
import java.net.URLDecoder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.UUID;

/** Functions between text and its codes and digests. */
public final class Codes {
  private static final HexFormat UPPER_HEX = HexFormat.of().withUpperCase();

  private Codes() {}

  @SqlFunction(value = "unicode ord(text VARCHAR) -> INTEGER", doc = "The first code point, or -1.")
  public static long unicode(Text text) {
    return text.size() == 0 ? -1 : Utf8.codePoint(text.bytes(), text.start());
  }

  @SqlFunction(value = "ascii(text VARCHAR) -> INTEGER", doc = "The first code point, or 0.")
  public static long ascii(Text text) {
    return Math.max(0, unicode(text));
  }

  @SqlFunction(value = "chr(code INTEGER) -> VARCHAR", doc = "The character with a code point.")
  public static Text character(long code, @Scratch TextBuffer out) {
    if (!Character.isValidCodePoint((int) code)
        || Character.getType((int) code) == Character.SURROGATE) {
      throw Failures.invalid("chr cannot take " + code + ", as no character has that code point.");
    }
    return out.clear().appendCodePoint((int) code).text();
  }

  @SqlFunction(value = "hex to_hex(x BIGINT) -> VARCHAR", doc = "A number in base 16.")
  public static String hexOfNumber(long value) {
    return Long.toHexString(value).toUpperCase(Locale.ROOT);
  }

  @SqlFunction(value = "hex to_hex(text VARCHAR) -> VARCHAR", doc = "The UTF-8 bytes in base 16.")
  public static Text hexOfText(Text text, @Scratch TextBuffer out) {
    out.clear();
    for (int at = text.start(); at < text.end(); at++) {
      appendHex(out, text.bytes()[at]);
    }
    return out.text();
  }

  private static void appendHex(TextBuffer out, byte unit) {
    out.appendCodePoint(UPPER_HEX.toHighHexDigit(unit))
        .appendCodePoint(UPPER_HEX.toLowHexDigit(unit));
  }

  @SqlFunction(value = "bin to_binary(x BIGINT) -> VARCHAR", doc = "A number in base 2.")
  public static String binary(long value) {
    return Long.toBinaryString(value);
  }

  @SqlFunction(value = "md5(text VARCHAR) -> VARCHAR", doc = "The MD5 digest in hexadecimal.")
  @SqlFunction(value = "sha1(text VARCHAR) -> VARCHAR", doc = "The SHA-1 digest in hexadecimal.")
  @SqlFunction(
      value = "sha256(text VARCHAR) -> VARCHAR",
      doc = "The SHA-256 digest in hexadecimal.")
  public static Expression digest(String name, Expression text) {
    Literal algorithm = Literal.of(name.toUpperCase(Locale.ROOT).replace("SHA", "SHA-"));
    return Invocations.call(name, Digest.class, "hex", DataType.VARCHAR, text, algorithm);
  }

  /** One task's digester for an algorithm. */
  public record Digest(MessageDigest digester) {
    public static Digest of(Text algorithm) throws NoSuchAlgorithmException {
      return new Digest(MessageDigest.getInstance(algorithm.toString()));
    }

    public static String hex(Text text, Digest digest) {
      digest.digester.update(text.bytes(), text.start(), text.size());
      return HexFormat.of().formatHex(digest.digester.digest());
    }
  }

  @SqlFunction(
      value = "hash(x ANY) -> BIGINT",
      doc = "A well-mixed number that is not negative, for sampling. It differs from DuckDB's.")
  public static Expression hash(String name, Expression value) {
    return Invocations.call(
        name, Codes.class, "hashOf", DataType.BIGINT, Casts.cast(value, DataType.VARCHAR));
  }

  public static long hashOf(Text text) {
    return TextInterner.hash(text.bytes(), text.start(), text.end()) >>> 1;
  }

  @SqlFunction(
      value = "uuid gen_random_uuid() -> VARCHAR",
      doc = "A random UUID.",
      deterministic = false)
  public static String uuid() {
    return UUID.randomUUID().toString();
  }

  @SqlFunction(value = "url_encode(text VARCHAR) -> VARCHAR", doc = "Percent-encodes as for a URL.")
  public static Text urlEncode(Text text, @Scratch TextBuffer out) {
    out.clear();
    for (int at = text.start(); at < text.end(); at++) {
      byte unit = text.bytes()[at];
      if (unit > 0 && (Character.isLetterOrDigit(unit) || "-_.~".indexOf(unit) >= 0)) {
        out.appendCodePoint(unit);
      } else {
        appendHex(out.appendCodePoint('%'), unit);
      }
    }
    return out.text();
  }

  @SqlFunction(value = "url_decode(text VARCHAR) -> VARCHAR", doc = "Undoes url_encode.")
  public static String urlDecode(Text text) {
    // Java's decoder is for forms: it reads a plus as a space, and refuses a stray percent sign.
    String escaped = text.toString().replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B");
    String decoded = URLDecoder.decode(escaped, UTF_8);
    if (decoded.indexOf('\uFFFD') >= 0 && !escaped.matches("(?is).*(\uFFFD|%EF%BF%BD).*")) {
      throw Failures.invalid(Failures.quote(text) + " does not decode to UTF-8 text.");
    }
    return decoded;
  }
}
