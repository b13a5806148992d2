package dev.paceline.plan.internal.codegen;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.ClassLoaderIClassLoader;
import org.codehaus.janino.IClassLoader;
import org.codehaus.janino.Parser;
import org.codehaus.janino.Scanner;
import org.codehaus.janino.UnitCompiler;
import org.codehaus.janino.util.ClassFile;

/** Compiles generated source with Janino. Thread-safe. */
public final class ClassCompiler {
  /** HotSpot never compiles a longer method. Every class that any test generates is held to it. */
  public static final int MAX_METHOD_BYTES = 8000;

  private static final ClassLoader PARENT = ClassCompiler.class.getClassLoader();

  /** Shared, as looking up the classes that the source names is most of a small compilation. */
  private static final IClassLoader TYPES = new ClassLoaderIClassLoader(PARENT);

  private ClassCompiler() {}

  /** The class that a {@link ClassBuilder} wrote. */
  static Class<?> load(String source) {
    return new OneClassLoader().define(compile(source).toByteArray());
  }

  /** The class file for some source. */
  public static synchronized ClassFile compile(String source) {
    try {
      Parser parser = new Parser(new Scanner(null, new StringReader(source)));
      List<ClassFile> classes = new ArrayList<>();
      new UnitCompiler(parser.parseAbstractCompilationUnit(), TYPES)
          .compileUnit(false, false, false, classes);
      assert longestMethod(classes.get(0)) <= MAX_METHOD_BYTES : "A huge method in:\n" + source;
      return classes.get(0);
    } catch (CompileException | IOException e) {
      throw new IllegalStateException("Cannot compile generated code:\n" + source, e);
    }
  }

  /** The bytes of code in a class's longest method. */
  public static int longestMethod(ClassFile compiled) {
    return compiled.methodInfos.stream()
        .flatMap(method -> Stream.of(method.getAttributes()))
        .mapToInt(
            attribute -> attribute instanceof ClassFile.CodeAttribute code ? code.code.length : 0)
        .max()
        .orElse(0);
  }

  /** A loader for each class lets the collector unload it alone. */
  private static final class OneClassLoader extends ClassLoader {
    OneClassLoader() {
      super(PARENT);
    }

    Class<?> define(byte[] bytecode) {
      return defineClass(ClassBuilder.CLASS_NAME, bytecode, 0, bytecode.length);
    }
  }
}
