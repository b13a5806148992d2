package dev.paceline.plan.internal.codegen;

import static java.util.Objects.requireNonNull;

import java.util.StringJoiner;

/**
 * A Java expression without side effects of its own, and its type. No term is made from a user's
 * text or values: those reach generated code as constants in arrays.
 */
public final class Term {
  public static final Term NULL = new Term(Object.class, "null");

  private final Class<?> type;
  private final String java;

  Term(Class<?> type, String java) {
    this.type = type;
    this.java = java;
  }

  public static Term of(int value) {
    return new Term(int.class, Integer.toString(value));
  }

  public static Term of(long value) {
    return new Term(long.class, "(" + value + "L)");
  }

  /** A field that the generated class inherits. */
  public static Term inherited(Class<?> type, String name) {
    return new Term(type, name);
  }

  public static Term callStatic(Class<?> result, Class<?> owner, String method, Term... arguments) {
    return new Term(result, nameOf(owner) + "." + method + list(arguments));
  }

  public static Term construct(Class<?> type, Term... arguments) {
    return new Term(type, "new " + nameOf(type) + list(arguments));
  }

  public static Term newArray(Class<?> element, Term length) {
    return new Term(element.arrayType(), "new " + nameOf(element) + "[" + length + "]");
  }

  public Class<?> type() {
    return type;
  }

  public Term call(Class<?> result, String method, Term... arguments) {
    return new Term(result, java + "." + method + list(arguments));
  }

  public Term element(Term index) {
    return new Term(requireNonNull(type.componentType(), "not an array"), java + "[" + index + "]");
  }

  public Term length() {
    return new Term(int.class, java + ".length");
  }

  public Term cast(Class<?> target) {
    return target == type ? this : new Term(target, "((" + nameOf(target) + ") " + java + ")");
  }

  /** Applies a binary operator that gives this term's type. */
  public Term apply(String operator, Term other) {
    return new Term(type, "(" + java + " " + operator + " " + other + ")");
  }

  public Term plus(Term other) {
    return apply("+", other);
  }

  @Override
  public String toString() {
    return java;
  }

  static String nameOf(Class<?> type) {
    return requireNonNull(type.getCanonicalName(), "Generated code cannot name a local class");
  }

  static String list(Term... terms) {
    StringJoiner list = new StringJoiner(", ", "(", ")");
    for (Term term : terms) {
      list.add(term.java);
    }
    return list.toString();
  }
}
