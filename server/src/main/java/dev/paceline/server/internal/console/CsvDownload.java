package dev.paceline.server.internal.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.formats.internal.export.CsvExport;
import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.plan.internal.vector.Batches;
import dev.paceline.server.internal.http.Exchange;
import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;

/** A started query whose rows are to go to a browser as a file that is safe in a spreadsheet. */
record CsvDownload(Cursor cursor, CancelSignal signal) implements AutoCloseable {
  private static final CsvExport FORMAT = new CsvExport(",", true, "", true);
  private static final int PART_BYTES = 1 << 16;

  /** Streams the rows, as fast as the browser takes them. The name must be safe in a header. */
  void send(Request request, String name) throws IOException {
    Exchange exchange = request.exchange();
    exchange.delivery().onCutOff(signal::cancel);
    try (cursor) {
      exchange.setHeader("Content-Disposition", "attachment; filename=\"" + name + ".csv\"");
      exchange.startStream("text/csv; charset=utf-8");
      Writer out =
          new OutputStreamWriter(new BufferedOutputStream(bodyOf(exchange), PART_BYTES), UTF_8);
      out.write('\uFEFF'); // Without it, Excel guesses another encoding.
      FORMAT.write(
          new BufferedWriter(out),
          cursor.heading().schema().orElseThrow(),
          Batches.until(cursor::next),
          warning -> {});
      exchange.endStream(exchange.newBuffer(0));
    }
  }

  @Override
  public void close() {
    cursor.close();
  }

  private OutputStream bodyOf(Exchange exchange) {
    return new OutputStream() {
      @Override
      public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) {
        signal.check();
        exchange.send(exchange.newBuffer(length).writeBytes(bytes, offset, length));
        exchange.awaitSent(signal::check);
      }
    };
  }
}
