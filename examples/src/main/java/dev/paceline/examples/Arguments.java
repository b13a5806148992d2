package dev.paceline.examples;

/** The examples' arguments, all optional so that each runs as it is from the project's root. */
final class Arguments {
  static final int THREADS = 2;

  private Arguments() {}

  /** Returns the folder that holds the trips and stations. */
  static String dataFolder(String[] args) {
    return args.length > 0 ? args[0] : "examples/data";
  }

  static String textPath(String[] args) {
    return args.length > 0 ? args[0] : "README.md";
  }
}
