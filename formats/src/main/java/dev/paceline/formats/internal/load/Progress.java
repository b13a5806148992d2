package dev.paceline.formats.internal.load;

/** Tells a listener how far one load is. A file that is scanned twice cannot take it to the end. */
final class Progress implements AutoCloseable {
  private final LoadListener listener;
  private final String location;
  private long total;
  private long done;
  private boolean closed;

  Progress(LoadListener listener, String location) {
    this.listener = listener;
    this.location = location;
  }

  synchronized void expect(long bytes) {
    done = total;
    total += bytes;
  }

  synchronized void add(long bytes) {
    done += bytes;
    if (!closed && total > 0) {
      listener.progress(location, Math.min(done, total - 1), total);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (total > 0) {
      listener.progress(location, total, total);
    }
  }
}
