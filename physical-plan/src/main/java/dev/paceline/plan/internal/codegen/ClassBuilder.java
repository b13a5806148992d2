package dev.paceline.plan.internal.codegen;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Builds one class. Equal calls give equal source, which is how compiled classes are reused. Until
 * it is compiled, the builder can stand in for one instance of the class, on one thread.
 */
public final class ClassBuilder {
  static final String CLASS_NAME = "Generated";

  private final Class<?> superclass;
  private final Map<String, Variable> inherited = new HashMap<>();
  private final List<Variable> fields = new ArrayList<>();
  private final List<MethodBuilder> methods = new ArrayList<>();

  public ClassBuilder(Class<?> superclass) {
    this.superclass = superclass;
  }

  /** A field of the superclass. */
  public Term inherited(Class<?> type, String name) {
    return inherited.computeIfAbsent(name, key -> Variable.field(type, name));
  }

  public Term field(Class<?> type) {
    Variable field = Variable.field(type, "f" + fields.size());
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

  /** Gives an inherited field the value that it has while the class is interpreted. */
  public void setInherited(String name, Object value) {
    requireNonNull(inherited.get(name)).set(value);
  }

  /** Interprets the first method, whose parameters must be references, and boxes its result. */
  public @Nullable Object interpret(Object... arguments) {
    return methods.get(0).interpret(arguments);
  }

  Class<?> superclass() {
    return superclass;
  }

  List<Variable> fields() {
    return fields;
  }

  List<MethodBuilder> methods() {
    return methods;
  }

  public String source() {
    StringBuilder source = new StringBuilder(2048);
    source
        .append("public final class " + CLASS_NAME + " extends ")
        .append(Term.nameOf(superclass))
        .append(" {\n");
    for (Variable field : fields) {
      field.writeDeclarationTo(source.append("  "));
      source.append(";\n");
    }
    methods.forEach(method -> method.writeTo(source));
    return source.append("}\n").toString();
  }
}
