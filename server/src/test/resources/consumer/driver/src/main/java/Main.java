import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;

public class Main {
  public static void main(String[] arguments) throws Exception {
    String url = "jdbc:paceline://localhost:" + arguments[1];
    try (Connection connection = DriverManager.getConnection(url)) {
      ResultSet rows = connection.createStatement().executeQuery("SELECT count(*) FROM trips");
      rows.next();
      System.out.println("driver: " + rows.getLong(1) + " trips");
    }
  }
}
