import dev.paceline.rdd.RddContext;
import java.util.List;

public class Main {
  public static void main(String[] arguments) {
    try (RddContext context = RddContext.local(2)) {
      int sum = context.parallelize(List.of(1, 2, 3)).map(n -> n * n).reduce(Integer::sum);
      System.out.println("rdd: " + sum);
    }
  }
}
