package dev.paceline.formats.internal.export;

import dev.paceline.rdd.internal.file.RemoteStore;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/**
 * A URL of a {@link RemoteStore}. Such stores cannot replace by renaming, so the old goes first.
 */
record RemoteDestination(String url) implements Destination {
  @Override
  public void writeFile(AtomicFile.Content content) throws IOException {
    RemoteStore store = RemoteStore.get();
    if (store.exists(url) && !store.isFile(url)) {
      throw new IOException("it is a folder. Give the name of a file, or the option PARTITION_BY");
    }
    String draft = draftUrl();
    try {
      write(store, draft, content);
      store.delete(url);
      store.rename(draft, url);
    } finally {
      store.delete(draft);
    }
  }

  @Override
  public List<String> entries() throws IOException {
    RemoteStore store = RemoteStore.get();
    if (store.exists(url) && store.isFile(url)) {
      throw new IOException("it exists, and is not a folder");
    }
    return store.exists(url) ? store.children(url) : List.of();
  }

  @Override
  public Draft draft() throws IOException {
    RemoteStore store = RemoteStore.get();
    String root = draftUrl();
    return new Draft() {
      @Override
      public void write(String relativePath, AtomicFile.Content content) throws IOException {
        RemoteDestination.write(store, root + "/" + relativePath, content);
      }

      @Override
      public void replaceFolder() throws IOException {
        store.delete(url);
        store.rename(root, url);
      }

      @Override
      public void add(String relativePath) throws IOException {
        store.rename(root + "/" + relativePath, url + "/" + relativePath);
      }

      @Override
      public void close() throws IOException {
        store.delete(root);
      }
    };
  }

  private String draftUrl() throws IOException {
    return RemoteStore.hiddenBeside(url);
  }

  private static void write(RemoteStore store, String url, AtomicFile.Content content)
      throws IOException {
    try (OutputStream out = new BufferedOutputStream(store.create(url), 1 << 16)) {
      content.writeTo(out);
    }
  }

  @Override
  public String toString() {
    return url;
  }
}
