package dev.paceline.server.internal.auth;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/**
 * A salted, slow hash of a password. Its text names the scheme and cost, so both can change.
 *
 * @param salt in Base64, as is the hash
 */
public record PasswordHash(int iterations, String salt, String hash) {
  /** What OWASP advises for this scheme. */
  public static final int DEFAULT_ITERATIONS = 600_000;

  private static final String SCHEME = "pbkdf2-sha256";
  private static final Pattern TEXT =
      Pattern.compile(SCHEME + ":([1-9]\\d{0,7}):([\\p{Alnum}+/]{22}==):([\\p{Alnum}+/]{43}=)");
  private static final SecureRandom RANDOM = new SecureRandom();

  public static PasswordHash of(String password, int iterations) {
    byte[] bytes = new byte[16];
    RANDOM.nextBytes(bytes);
    String salt = Base64.getEncoder().encodeToString(bytes);
    return new PasswordHash(iterations, salt, derive(password, salt, iterations));
  }

  static Optional<PasswordHash> parse(String text) {
    Matcher parts = TEXT.matcher(text);
    return parts.matches()
        ? Optional.of(
            new PasswordHash(Integer.parseInt(parts.group(1)), parts.group(2), parts.group(3)))
        : Optional.empty();
  }

  boolean matches(String password) {
    return MessageDigest.isEqual(
        hash.getBytes(US_ASCII), derive(password, salt, iterations).getBytes(US_ASCII));
  }

  @Override
  public String toString() {
    return String.join(":", SCHEME, Integer.toString(iterations), salt, hash);
  }

  private static String derive(String password, String salt, int iterations) {
    PBEKeySpec spec =
        new PBEKeySpec(password.toCharArray(), Base64.getDecoder().decode(salt), iterations, 256);
    try {
      byte[] key =
          SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256").generateSecret(spec).getEncoded();
      return Base64.getEncoder().encodeToString(key);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every JDK has PBKDF2", e);
    }
  }
}
