package dev.paceline.server.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.paceline.server.internal.auth.PasswordHash;
import dev.paceline.server.internal.auth.UserFile;
import java.io.BufferedReader;
import java.io.Console;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Edits a server's file of users. A password is never an argument, which others could see. */
@Command(
    name = "user",
    description = "Add, remove or list the users of a server.",
    footer = {
      "  paceline user add ana --users users.txt",
      "  paceline user add etl --users users.txt < password.txt",
      "  paceline user remove ana --users users.txt"
    })
final class UserCommand extends Subcommand {

  @Parameters(
      index = "0",
      paramLabel = "add|remove|list",
      description = "Adding asks for the password, or reads it from stdin.")
  Action action = Action.LIST;

  @Parameters(index = "1", arity = "0..1", paramLabel = "NAME", description = "The user.")
  String name = "";

  @Option(
      names = "--users",
      required = true,
      paramLabel = "FILE",
      description = "The file to edit.")
  @Nullable Path path;

  enum Action {
    ADD,
    REMOVE,
    LIST
  }

  UserCommand(Streams streams) {
    super(streams);
  }

  @Override
  public Integer call() throws IOException {
    UserFile file = new UserFile(requireNonNull(path));
    if (action != Action.LIST && !UserFile.isValidName(name)) {
      throw wrongUsage("Give a NAME of up to 64 letters, digits and the signs . _ @ -");
    }
    switch (action) {
      case ADD -> {
        boolean added =
            file.put(name, PasswordHash.of(password(), PasswordHash.DEFAULT_ITERATIONS));
        streams.err().println((added ? "Added " : "Changed the password of ") + name + ".");
      }
      case REMOVE -> {
        file.remove(name);
        streams.err().println("Removed " + name + ".");
      }
      case LIST -> {
        for (String user : file.read().keySet()) {
          streams.out().write(user + "\n");
        }
        streams.out().flush();
      }
    }
    return 0;
  }

  private String password() throws IOException {
    Optional<Console> keyboard = streams.keyboard();
    String password =
        keyboard.isPresent()
            ? ask(keyboard.get(), "Password: ")
            : new BufferedReader(new InputStreamReader(streams.in(), UTF_8)).readLine();
    if (password == null || password.isEmpty()) {
      throw wrongUsage("The password is empty. Type one, or give it on stdin.");
    }
    if (keyboard.isPresent() && !password.equals(ask(keyboard.get(), "Again: "))) {
      throw wrongUsage("The two passwords differ.");
    }
    return password;
  }

  private static String ask(Console keyboard, String prompt) {
    return new String(requireNonNullElse(keyboard.readPassword("%s", prompt), new char[0]));
  }
}
