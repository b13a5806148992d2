package dev.paceline.server.internal.notebook;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;

/** The encoding of scripts and notebooks: UTF-8, perhaps after a byte order mark. */
public final class ScriptText {
  private ScriptText() {}

  /** Refuses other bytes, which would change a literal. {@code source} names them in the error. */
  public static String decode(byte[] bytes, String source) {
    try {
      return withoutByteOrderMark(UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException e) {
      throw new QueryException(
          ErrorCode.MALFORMED_FILE,
          "The text of " + source + " is not UTF-8. Save it as UTF-8.",
          e);
    }
  }

  static String withoutByteOrderMark(String text) {
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }
}
