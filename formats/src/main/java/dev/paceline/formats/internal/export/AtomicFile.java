package dev.paceline.formats.internal.export;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.rdd.internal.io.Claim;
import dev.paceline.rdd.internal.io.FaultPoint;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/**
 * Writes a file so that a reader, or a restart after a crash, finds the old one or the whole new
 * one.
 */
public final class AtomicFile {
  /** Writes the bytes of a file. It need not flush, and must not close. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private AtomicFile() {}

  public static void write(Path target, Content content) throws IOException {
    try (Claim claim = Drafts.claimBeside(target)) {
      Path draft = Drafts.pathOf(target, claim.id());
      try {
        writeInPlace(draft, content);
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    }
  }

  /** Writes a new file through to the disk. Nobody may know its name before this returns. */
  public static void writeInPlace(Path file, Content content) throws IOException {
    try (FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
      OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
      content.writeTo(out);
      FaultPoint.WRITE_TABLE.reach(file);
      out.flush();
      channel.force(true);
    }
  }

  public static QueryException failure(String target, IOException cause) {
    if (cause instanceof AccessDeniedException) {
      return new QueryException(
          ErrorCode.PERMISSION_DENIED, "No permission to write to " + target + ".", cause);
    }
    return cause instanceof NoSuchFileException
        ? new QueryException(
            ErrorCode.FILE_NOT_FOUND,
            "Cannot write " + target + ": its folder does not exist.",
            cause)
        : new QueryException(
            ErrorCode.IO_ERROR,
            "Cannot write to %s: %s.".formatted(target, cause.getMessage()),
            cause);
  }
}
