package dev.paceline.sql.internal.session;

import dev.paceline.plan.internal.function.FunctionDescription;
import dev.paceline.plan.internal.function.FunctionKind;
import dev.paceline.plan.internal.function.FunctionRegistry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** One form of a function under one of its names. */
public record FunctionInfo(
    String name,
    FunctionKind kind,
    String category,
    List<String> parameters,
    String result,
    String description) {
  public String signature() {
    return name + "(" + String.join(", ", parameters) + ")";
  }

  static List<FunctionInfo> all(FunctionRegistry functions) {
    List<FunctionInfo> all = new ArrayList<>();
    for (FunctionDescription form : functions.list()) {
      for (String name : form.isOperator() ? List.<String>of() : form.names()) {
        all.add(
            new FunctionInfo(
                name,
                form.kind(),
                form.category(),
                form.parameters(),
                form.result(),
                form.description()));
      }
    }
    all.sort(Comparator.comparing(FunctionInfo::name));
    return all;
  }
}
