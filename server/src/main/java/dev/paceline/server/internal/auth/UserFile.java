package dev.paceline.server.internal.auth;

import dev.paceline.columnar.internal.NearNames;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** The users of a server: a line of {@code name:hash} for each. It is read anew at each login. */
public record UserFile(Path path) {
  private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}._@-]{1,64}");

  public static boolean isValidName(String name) {
    return NAME.matcher(name).matches();
  }

  public SortedMap<String, PasswordHash> read() {
    List<String> lines;
    try {
      lines = Files.readAllLines(path);
    } catch (IOException e) {
      throw new QueryException(
          ErrorCode.IO_ERROR,
          "Cannot read the users in %s. `paceline user add NAME --users %1$s` makes the file."
              .formatted(path),
          e);
    }
    SortedMap<String, PasswordHash> users = new TreeMap<>();
    for (int index = 0; index < lines.size(); index++) {
      String[] parts = lines.get(index).strip().split(":", 2);
      Optional<PasswordHash> hash =
          parts.length == 2 ? PasswordHash.parse(parts[1]) : Optional.empty();
      if (hash.isPresent() && isValidName(parts[0])) {
        users.put(parts[0], hash.get());
      } else if (!lines.get(index).isBlank()) {
        throw new QueryException(
            ErrorCode.MALFORMED_FILE,
            "%s line %d is not a user. Delete the line, and use `paceline user add`."
                .formatted(path, index + 1));
      }
    }
    return users;
  }

  /** Adds a user or replaces the password, and says whether the user is new. */
  public boolean put(String name, PasswordHash hash) {
    SortedMap<String, PasswordHash> users = Files.exists(path) ? read() : new TreeMap<>();
    boolean added = users.put(name, hash) == null;
    write(users);
    return added;
  }

  public void remove(String name) {
    SortedMap<String, PasswordHash> users = read();
    if (users.remove(name) == null) {
      throw new QueryException(
          ErrorCode.INVALID_ARGUMENT,
          path + " has no user \"" + name + "\"." + NearNames.hint(name, users.keySet()));
    }
    write(users);
  }

  /**
   * A temporary file is private to its owner, and a server never sees half of one that is moved.
   */
  private void write(SortedMap<String, PasswordHash> users) {
    List<String> lines =
        users.entrySet().stream().map(user -> user.getKey() + ":" + user.getValue()).toList();
    try {
      Path draft = Files.createTempFile(path.toAbsolutePath().getParent(), ".users", null);
      Files.write(draft, lines);
      Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new QueryException(
          ErrorCode.IO_ERROR,
          "Cannot write " + path + ". Check that its folder exists and is writable.",
          e);
    }
  }
}
