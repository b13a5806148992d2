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
    try (RemoteDraft draft = new RemoteDraft(store)) {
      write(store, draft.root, content);
      draft.replace();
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
    return new RemoteDraft(RemoteStore.get());
  }

  /** A hidden file or folder beside the URL. */
  private final class RemoteDraft implements Draft {
    private final RemoteStore store;
    private final String root;
    private boolean isOnlyCopy;

    RemoteDraft(RemoteStore store) throws IOException {
      this.store = store;
      this.root = RemoteStore.hiddenBeside(url);
    }

    @Override
    public void write(String relativePath, AtomicFile.Content content) throws IOException {
      RemoteDestination.write(store, root + "/" + relativePath, content);
    }

    @Override
    public void replace() throws IOException {
      store.delete(url);
      try {
        store.rename(root, url);
      } catch (IOException e) {
        isOnlyCopy = true;
        throw new IOException(e.getMessage() + ". What was written is kept in " + root, e);
      }
    }

    @Override
    public void add(String relativePath) throws IOException {
      store.rename(root + "/" + relativePath, url + "/" + relativePath);
    }

    @Override
    public void close() throws IOException {
      if (!isOnlyCopy) {
        store.delete(root);
      }
    }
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
