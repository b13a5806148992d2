package dev.paceline.formats.internal.text;

/** Spaces and letter case in UTF-8, both of which typed values may have as they please. */
final class Spaces {
  private Spaces() {}

  /** Passes spaces, tabs and no-break spaces. */
  static int skipLeading(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to) {
      int size = sizeOfSpace(bytes, at, to);
      if (size == 0) {
        break;
      }
      at += size;
    }
    return at;
  }

  static int skipTrailing(byte[] bytes, int from, int to) {
    int end = to;
    while (end > from) {
      int last = end - 1;
      while (last > from && (bytes[last] & 0xC0) == 0x80) {
        last--;
      }
      if (sizeOfSpace(bytes, last, end) != end - last) {
        break;
      }
      end = last;
    }
    return end;
  }

  private static int sizeOfSpace(byte[] bytes, int at, int to) {
    return switch (bytes[at] & 0xFF) {
      case ' ', '\t' -> 1;
      case 0xC2 -> to - at >= 2 && bytes[at + 1] == (byte) 0xA0 ? 2 : 0;
      case 0xE2 ->
          to - at >= 3 && bytes[at + 1] == (byte) 0x80 && bytes[at + 2] == (byte) 0xAF ? 3 : 0;
      default -> 0;
    };
  }

  /** Whether the bytes at an index are the first {@code size} characters of an ASCII word. */
  static boolean startsWithIgnoringCase(byte[] bytes, int at, String upperCase, int size) {
    for (int i = 0; i < size; i++) {
      byte found = bytes[at + i];
      if ((found >= 'a' && found <= 'z' ? found - ('a' - 'A') : found) != upperCase.charAt(i)) {
        return false;
      }
    }
    return true;
  }
}
