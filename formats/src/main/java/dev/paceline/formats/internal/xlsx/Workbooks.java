package dev.paceline.formats.internal.xlsx;

import dev.paceline.formats.DataFile;
import dev.paceline.formats.internal.typed.Codec;
import dev.paceline.formats.internal.typed.TooLargeException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;

/** Opens workbooks. A workbook is held in memory, packed, so a reader has no file open. */
final class Workbooks {
  /** Real sheets pack to about a tenth. */
  private static final int MAX_RATIO = 100;

  private static final long ALWAYS_ALLOWED_BYTES = 32 << 20;

  private Workbooks() {}

  /** Also refuses a workbook that would unpack beyond reason, which the library would not. */
  static List<String> sheets(DataFile file) throws IOException {
    byte[] packed = bytes(file);
    checkUnpackedSize(packed);
    try (ReadableWorkbook workbook = new ReadableWorkbook(new ByteArrayInputStream(packed))) {
      return workbook.getSheets().map(Sheet::getName).toList();
    }
  }

  static ReadableWorkbook open(DataFile file) throws IOException {
    byte[] packed = bytes(file);
    // Some programs write no styles, and the library then refuses to look for number formats.
    try (ZipFile zip = openZip(packed)) {
      boolean styled =
          Collections.list(zip.getEntries()).stream()
              .anyMatch(part -> part.getName().matches("(?i)(.*/)?styles\\d*\\.xml"));
      return new ReadableWorkbook(
          new ByteArrayInputStream(packed), new ReadingOptions(styled, false));
    }
  }

  private static byte[] bytes(DataFile file) throws IOException {
    byte[] bytes = file.read(0, Codec.checkSize(file.size()));
    if (bytes.length >= Long.BYTES && ReadableWorkbook.isOLE2Header(bytes)) {
      throw new UnsupportedOperationException(
          "it has a password, or Excel's old format. Save it as .xlsx without a password");
    }
    if (bytes.length < Long.BYTES || !ReadableWorkbook.isOOXMLZipHeader(bytes)) {
      throw new IOException("it does not start as a workbook does");
    }
    return bytes;
  }

  private static void checkUnpackedSize(byte[] packed) throws IOException {
    long room = Math.max(ALWAYS_ALLOWED_BYTES, (long) MAX_RATIO * packed.length);
    byte[] scratch = new byte[1 << 16];
    try (ZipFile zip = openZip(packed)) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        CRC32 checksum = new CRC32();
        try (InputStream part = zip.getInputStream(entry)) {
          for (int count = 0; count >= 0; count = part.read(scratch)) {
            checksum.update(scratch, 0, count);
            room -= count;
            if (room < 0) {
              throw new TooLargeException(
                  "it unpacks to more than 32 MB and to over 100 times its size");
            }
          }
        }
        if (checksum.getValue() != entry.getCrc()) {
          throw new IOException("its part " + entry.getName() + " fails its checksum");
        }
        if (entry.getName().endsWith("sharedStrings.xml")) {
          Codec.checkSize(entry.getSize()); // They are all kept in memory.
        }
      }
    }
  }

  private static ZipFile openZip(byte[] packed) throws IOException {
    try {
      return ZipFile.builder()
          .setSeekableByteChannel(new SeekableInMemoryByteChannel(packed))
          .get();
    } catch (IOException e) {
      throw new IOException("its list of parts is missing or damaged", e);
    }
  }
}
