package dev.paceline.formats.internal.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.testing.Folder;
import dev.paceline.formats.internal.testing.Loaded;
import io.airlift.compress.zstd.ZstdOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Encodings and compression, alone and together with other forms. */
class BytesTest {
  private static final String GERMAN =
      "Übersicht\r\n\r\nStadt;Preis\r\nKöln;1.249,50\r\n\"Gießen; Süd\";7,5\r\n";
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  @RegisterExtension final Folder folder = new Folder();

  static Stream<Arguments> forms() {
    return Stream.of("t.csv", "t.CSV.GZ", "t.tsv.zst", "t.csv.Bz2", "t.zip")
        .flatMap(
            name ->
                Stream.of(
                        "UTF-8",
                        "+UTF-8",
                        "+UTF-16LE",
                        "+UTF-16BE",
                        "UTF-16LE",
                        "UTF-16BE",
                        "+UTF-32LE",
                        "windows-1252")
                    .map(encoding -> Arguments.of(name, encoding)));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void readsEachEncodingInEachPackingWithATitleAndDecimalCommas(String name, String encoding)
      throws IOException {
    folder.write(
        name,
        pack(
            name,
            ((encoding.startsWith("+") ? "\ufeff" : "") + GERMAN)
                .getBytes(encoding.replace("+", ""))));

    Loaded table = folder.load(DataFolder.tables(folder.path("")).get("t"));

    assertThat(table.names()).containsExactly("Stadt", "Preis");
    assertThat(table.rows()).containsExactly("Köln|1249.50", "Gießen; Süd|7.50");
  }

  @Test
  void findsAWindowsByteThatComesLate() {
    String row = "1," + "x".repeat(997) + "\n";
    folder.write("t.csv", ("n,text\n" + row.repeat(20_000) + "2,café €\n").getBytes(WINDOWS));

    Loaded table = folder.load("t.csv");

    assertThat(table.rows()).hasSize(20_001).endsWith("2|café €");
    assertThat(table.warnings()).contains("line 20002", "the file was read as Windows-1252");
  }

  @Test
  void mendsAStrayByteInUtf8() {
    String stray = new String("a\nżurek\n".getBytes(UTF_8), ISO_8859_1) + "café\n";

    Loaded table = folder.read(stray.getBytes(ISO_8859_1));

    assertThat(table.rows()).containsExactly("żurek", "café");
    assertThat(table.warnings()).contains("line 3", "such bytes were read as Windows-1252");
  }

  @Test
  void doesNotTakeAChancePairOfWindowsBytesForUtf8() {
    assertThat(folder.read("a\n„groß“\nMüll\nÖl\n".getBytes(WINDOWS)).rows())
        .containsExactly("„groß“", "Müll", "Öl");
  }

  @Test
  void readsTheEncodingItIsGiven() {
    assertThat(
            folder
                .read("名前,n\n表,1\n".getBytes(Charset.forName("Shift_JIS")), "encoding", "shift_jis")
                .rows())
        .containsExactly("表|1");
    assertThatThrownBy(() -> folder.read("a\nx\né\n".getBytes(WINDOWS), "encoding", "utf-8"))
        .hasMessageContaining("line 3: the text is not valid UTF-8");
    assertThatThrownBy(() -> folder.read("é\nx\n".getBytes(WINDOWS), "encoding", "utf-8"))
        .hasMessageContaining("line 1: the text is not valid UTF-8");
    assertThatThrownBy(() -> folder.read(Arrays.copyOf("\ufeffa\nbc".getBytes(UTF_16LE), 9)))
        .hasMessageContaining("line 2: the text is not valid UTF-16LE");
  }

  @ParameterizedTest
  @ValueSource(strings = {"t.gz", "t.zst", "t.bz2", "t.zip"})
  void refusesAPackedFileThatIsCutOffAnywhere(String name) throws IOException {
    String text =
        new Random(1)
            .longs(40_000)
            .mapToObj(n -> n + "\n")
            .collect(Collectors.joining("", "n\n", ""));
    byte[] packed = pack(name, text.getBytes(UTF_8));
    for (int length : new int[] {12, packed.length / 2, packed.length - 1}) {
      folder.write(name, Arrays.copyOf(packed, length));

      assertThatThrownBy(() -> folder.load(name))
          .isInstanceOf(QueryException.class)
          .hasMessageContaining(name + " cannot be unpacked");
    }
  }

  @Test
  void asksWhichTableOfAZipIsMeant() throws IOException {
    folder.write(
        "one.zip", zip("a\n1\n".getBytes(UTF_8), "README.txt", "__MACOSX/._x.csv", "data/x.csv"));
    folder.write("two.zip", zip("a\n1\n".getBytes(UTF_8), "x.csv", "y.csv"));
    folder.write("book.csv", zip(new byte[1], "[Content_Types].xml"));

    assertThat(folder.load("one.zip").rows()).containsExactly("1");
    assertThat(folder.load("two.zip", "zip_entry", "y.csv").rows()).containsExactly("1");
    assertThatThrownBy(() -> folder.load("two.zip"))
        .hasMessageContaining("zip_entry: [x.csv, y.csv]");
    assertThatThrownBy(() -> folder.load("book.csv")).hasMessageContaining("is a workbook");
  }

  @Test
  void refusesBinaryData() {
    byte[] noise = new byte[5000];
    new Random(1).nextBytes(noise);

    assertThatThrownBy(() -> folder.read(noise)).hasMessageContaining("t.csv holds binary data");
  }

  static byte[] pack(String name, byte[] text) throws IOException {
    String extension = name.substring(name.lastIndexOf('.')).toLowerCase(Locale.ROOT);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        switch (extension) {
          case ".gz" -> new GZIPOutputStream(bytes);
          case ".zst" -> new ZstdOutputStream(bytes);
          case ".bz2" -> new BZip2CompressorOutputStream(bytes, 1);
          default -> bytes;
        }) {
      out.write(extension.equals(".zip") ? zip(text, "inner.csv") : text);
    }
    return bytes.toByteArray();
  }

  private static byte[] zip(byte[] text, String... entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (String entry : entries) {
        zip.putNextEntry(new ZipEntry(entry));
        zip.write(text);
      }
    }
    return bytes.toByteArray();
  }
}
