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
    String signature,
    String result,
    String description) {
  static List<FunctionInfo> all(FunctionRegistry functions) {
    List<FunctionInfo> all = new ArrayList<>();
    for (FunctionDescription form : functions.list()) {
      for (String name : form.isOperator() ? List.<String>of() : form.names()) {
        String signature = name + "(" + String.join(", ", form.parameters()) + ")";
        all.add(
            new FunctionInfo(
                name, form.kind(), form.category(), signature, form.result(), form.description()));
      }
    }
    all.sort(Comparator.comparing(FunctionInfo::name));
    return all;
  }
}
