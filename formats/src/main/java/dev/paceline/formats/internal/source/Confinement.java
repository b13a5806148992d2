package dev.paceline.formats.internal.source;

import static java.util.Objects.requireNonNull;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A folder outside which no file may be read or even looked for. */
public final class Confinement {
  public static final Confinement NONE = new Confinement(null);

  private final @Nullable Path folder;

  public Confinement(@Nullable Path folder) {
    this.folder = folder == null ? null : folder.toAbsolutePath().normalize();
  }

  /** Refuses a path that leads outside, in the same words whether or not it exists. */
  void check(Path path, String location) throws IOException {
    if (folder == null) {
      return;
    }
    Path realFolder = folder.toRealPath();
    if (!path.startsWith(folder) && !path.startsWith(realFolder)) {
      throw refusal(location);
    }
    Path known = path;
    while (!Files.exists(known, LinkOption.NOFOLLOW_LINKS)) {
      known = requireNonNull(known.getParent());
    }
    if (!Files.exists(known) || !known.toRealPath().startsWith(realFolder)) {
      throw refusal(location);
    }
  }

  /** Refuses a URL before anything is asked of its host. */
  public void checkRemote(String location) {
    if (folder != null) {
      throw refusal(location);
    }
  }

  private static QueryException refusal(String location) {
    return new QueryException(
        ErrorCode.PERMISSION_DENIED,
        location
            + " leads outside the data folder. This connection may read only files inside it.");
  }
}
