import dev.paceline.sql.Paceline;
import java.nio.file.Path;

public class Main {
  public static void main(String[] arguments) {
    try (Paceline paceline = Paceline.open(Path.of(arguments[0]))) {
      System.out.println("sql: " + paceline.sql("FROM trips").rows().size() + " trips");
    }
  }
}
