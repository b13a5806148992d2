package dev.paceline.server.internal.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.server.internal.http.Exchange;
import java.net.InetAddress;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decides who a client is. Thread-safe; a call may take seconds. */
public final class Logins {
  private static final String ANONYMOUS = "anonymous";

  private final @Nullable UserFile users;
  private final LoginThrottle throttle;
  private final String secret = UUID.randomUUID().toString();
  private final LongAdder failures = new LongAdder();

  /** Hashing is meant to be costly, so strangers get at most one core for it. */
  private final Semaphore hashing = new Semaphore(1, true);

  /** Each user's last good password, so that a pool of connections pays for one hash. */
  private final Map<String, String> verified = new ConcurrentHashMap<>();

  Logins(@Nullable UserFile users, Consumer<Duration> pause) {
    this.users = users;
    this.throttle = new LoginThrottle(pause);
  }

  /** Admits the users in a file, or everyone if there is none. */
  public static Logins of(@Nullable UserFile users) {
    return new Logins(users, LoginThrottle::sleep);
  }

  public boolean areRequired() {
    return users != null;
  }

  public long failures() {
    return failures.sum();
  }

  /** The name of a client that logs in with a request's header. */
  public String identify(Exchange exchange) {
    return identify(exchange.client(), Credentials.of(exchange));
  }

  /** The client's name. A server without users takes the client's word for it. */
  public String identify(InetAddress client, Optional<Credentials> given) {
    if (users == null) {
      return given.map(Credentials::user).filter(UserFile::isValidName).orElse(ANONYMOUS);
    }
    Credentials credentials =
        given.orElseThrow(() -> refusal("This server needs a user and a password."));
    String user = UserFile.isValidName(credentials.user()) ? credentials.user() : "";
    SortedMap<String, PasswordHash> known = read(users);
    if (!throttle.attempt(client, user, () -> isRight(credentials, known))) {
      failures.increment();
      throw refusal("The user or the password is wrong.");
    }
    return user;
  }

  /** Stands for credentials in memory. It is of no use outside this process. */
  public String fingerprint(Credentials credentials) {
    String text = secret + credentials.user() + ":" + credentials.password();
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every JDK has SHA-256", e);
    }
  }

  /** An unknown name costs a hash too, so that the time does not tell which names exist. */
  private boolean isRight(Credentials credentials, SortedMap<String, PasswordHash> known) {
    if (known.isEmpty()) {
      return false;
    }
    PasswordHash own = known.get(credentials.user());
    PasswordHash hash = own != null ? own : requireNonNull(known.get(known.firstKey()));
    String proof = hash.salt() + fingerprint(credentials);
    if (own != null && proof.equals(verified.get(credentials.user()))) {
      return true;
    }
    hashing.acquireUninterruptibly();
    try {
      if (!hash.matches(credentials.password()) || own == null) {
        return false;
      }
    } finally {
      hashing.release();
    }
    verified.put(credentials.user(), proof);
    return true;
  }

  /** The client is a stranger as yet, and is not told the file's path. */
  private static SortedMap<String, PasswordHash> read(UserFile file) {
    try {
      return file.read();
    } catch (QueryException e) {
      throw refusal("The server cannot read its file of users. Tell its administrator.");
    }
  }

  private static QueryException refusal(String message) {
    return new QueryException(ErrorCode.AUTHENTICATION_FAILED, message);
  }
}
