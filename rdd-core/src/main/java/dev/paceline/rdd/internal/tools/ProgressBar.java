package dev.paceline.rdd.internal.tools;

import dev.paceline.rdd.metrics.JobListener;
import dev.paceline.rdd.metrics.JobMetrics;
import dev.paceline.rdd.metrics.StageMetrics;
import dev.paceline.rdd.metrics.TaskEnd;
import java.io.PrintStream;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;

/** Draws the running stages on one line of a console, and wipes it when they are done. */
public final class ProgressBar implements JobListener {
  private static final int WIDTH = 79;
  private static final int MAX_STAGES = 2;
  private static final long QUIET_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long REDRAW_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private static final class Progress {
    final int total;
    int done;

    Progress(int total) {
      this.total = total;
    }
  }

  private final PrintStream console;
  private final LongSupplier nanoClock;
  private final SortedMap<Integer, Progress> stages = new TreeMap<>();
  private int jobs;
  private long nextDraw;
  private boolean drawn;

  public ProgressBar(PrintStream console, LongSupplier nanoClock) {
    this.console = console;
    this.nanoClock = nanoClock;
  }

  @Override
  public void onJobStart(JobMetrics job) {
    if (jobs++ == 0) {
      // A quick job shows nothing.
      nextDraw = nanoClock.getAsLong() + QUIET_NANOS;
    }
  }

  @Override
  public void onStageSubmitted(StageMetrics stage) {
    stages.put(stage.stageId(), new Progress(stage.tasks()));
    draw();
  }

  @Override
  public void onTaskEnd(TaskEnd task) {
    Progress progress = stages.get(task.stageId());
    if (progress != null && task.failure() == null) {
      progress.done = Math.min(progress.total, progress.done + 1);
      draw();
    }
  }

  @Override
  public void onStageCompleted(StageMetrics stage) {
    stages.remove(stage.stageId());
  }

  @Override
  public void onJobEnd(JobMetrics job) {
    jobs--;
    job.stages().forEach(this::onStageCompleted);
    if (drawn) {
      print(" ".repeat(WIDTH) + "\r");
      drawn = false;
    }
  }

  private void draw() {
    long now = nanoClock.getAsLong();
    if (now - nextDraw >= 0) {
      nextDraw = now + REDRAW_NANOS;
      int width = WIDTH / Math.min(MAX_STAGES, stages.size());
      print(
          stages.entrySet().stream()
              .limit(MAX_STAGES)
              .map(stage -> bar(stage.getKey(), stage.getValue(), width))
              .collect(Collectors.joining()));
      drawn = true;
    }
  }

  private static String bar(int stageId, Progress progress, int width) {
    String head = "[Stage " + stageId + ":";
    String tail = " " + progress.done + "/" + progress.total + "]";
    int room = Math.max(0, width - head.length() - tail.length());
    int filled = (int) ((long) room * progress.done / progress.total);
    return head + "=".repeat(filled) + " ".repeat(room - filled) + tail;
  }

  private void print(String line) {
    console.print("\r" + line);
    console.flush();
  }
}
