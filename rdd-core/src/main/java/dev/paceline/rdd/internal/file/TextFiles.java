package dev.paceline.rdd.internal.file;

import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.Task;
import dev.paceline.rdd.task.Source;
import dev.paceline.rdd.task.TaskContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** Text files as sources and results. */
public final class TextFiles {
  private TextFiles() {}

  /** The lines of some files. */
  public record Lines(String paths, int minPartitions) implements Source<FileSplit, String> {
    @Override
    public List<FileSplit> splits() throws IOException {
      return FileSplit.of(paths, minPartitions);
    }

    @Override
    public List<String> preferredLocations(FileSplit split) {
      return split.hosts();
    }

    @Override
    public Iterator<String> read(TaskContext task, FileSplit split) {
      try {
        LineReader lines = new LineReader(split);
        task.addTaskCompletionListener(lines);
        lines.start();
        return lines;
      } catch (IOException e) {
        throw split.cannotRead(e);
      }
    }
  }

  /** Some files that share a partition. */
  public record FileGroup(List<FileSplit> files) implements Serializable {}

  /** Makes an element of a file. */
  @FunctionalInterface
  public interface Element<R> extends Serializable {
    R of(String path, String text);
  }

  /** The path and the whole text of each of some files. */
  public record Whole<R>(String paths, int minPartitions, Element<R> element)
      implements Source<FileGroup, R> {
    @Override
    public List<FileGroup> splits() throws IOException {
      List<FileSplit> files = FileSplit.whole(paths);
      long total = files.stream().mapToLong(FileSplit::end).sum();
      long count = Math.min(files.size(), Math.max(minPartitions, total / FileSplit.MAX_BYTES));
      List<FileGroup> groups = new ArrayList<>();
      for (long i = 0; i < count; i++) {
        int from = (int) (i * files.size() / count);
        int to = (int) ((i + 1) * files.size() / count);
        groups.add(new FileGroup(List.copyOf(files.subList(from, to))));
      }
      return groups;
    }

    @Override
    public Iterator<R> read(TaskContext task, FileGroup group) {
      return Iterators.indexed(
          task, group.files.size(), i -> elementOf(group.files.get(i)), () -> {});
    }

    private R elementOf(FileSplit file) {
      try (InputStream in = file.open(0)) {
        return element.of(file.file(), new String(in.readAllBytes(), StandardCharsets.UTF_8));
      } catch (IOException e) {
        throw file.cannotRead(e);
      }
    }
  }

  /** Writes each element's {@code toString} on a line. */
  public static void write(Task task, Iterator<?> elements, OutputStream out) throws IOException {
    while (elements.hasNext()) {
      out.write(String.valueOf(elements.next()).getBytes(StandardCharsets.UTF_8));
      out.write('\n');
    }
  }
}
