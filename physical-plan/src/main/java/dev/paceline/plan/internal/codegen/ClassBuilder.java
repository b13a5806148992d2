package dev.paceline.plan.internal.codegen;

import java.util.ArrayList;
import java.util.List;

/** Writes one class. Equal calls give equal source, which is how compiled classes are reused. */
public final class ClassBuilder {
  static final String CLASS_NAME = "Generated";

  private final Class<?> superclass;
  private final List<Term> fields = new ArrayList<>();
  private final List<MethodBuilder> methods = new ArrayList<>();

  public ClassBuilder(Class<?> superclass) {
    this.superclass = superclass;
  }

  public Term field(Class<?> type) {
    Term field = new Term(type, "f" + fields.size());
    fields.add(field);
    return field;
  }

  public MethodBuilder method(String name, Class<?> result) {
    MethodBuilder method = new MethodBuilder(name, result);
    methods.add(method);
    return method;
  }

  /** A method with a fresh name and no result. */
  public MethodBuilder helper() {
    return method("part" + methods.size(), void.class);
  }

  public String source() {
    StringBuilder source = new StringBuilder();
    source
        .append("public final class " + CLASS_NAME + " extends ")
        .append(Term.nameOf(superclass))
        .append(" {\n");
    fields.forEach(
        field ->
            source
                .append("  ")
                .append(Term.nameOf(field.type()))
                .append(' ')
                .append(field)
                .append(";\n"));
    methods.forEach(method -> method.writeTo(source));
    return source.append("}\n").toString();
  }
}
