package dev.paceline.plan.internal.codegen;

import java.io.IOException;
import java.io.StringReader;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.ClassLoaderIClassLoader;
import org.codehaus.janino.IClassLoader;
import org.codehaus.janino.Parser;
import org.codehaus.janino.Scanner;
import org.codehaus.janino.UnitCompiler;
import org.codehaus.janino.util.ClassFile;

/**
 * Compiles generated source with Janino, and keeps the most recently used classes so that later
 * queries of the same shape find them already optimised by the JIT compiler. Thread-safe.
 */
public final class ClassCompiler {
  private static final int MAX_CACHED_CLASSES = 2048;
  private static final ClassLoader PARENT = ClassCompiler.class.getClassLoader();

  private static final Map<String, Constructor<?>> CACHE =
      Collections.synchronizedMap(
          new LinkedHashMap<>(64, 0.75f, true) {
            @Override
            protected boolean removeEldestEntry(Map.Entry<String, Constructor<?>> eldest) {
              return size() > MAX_CACHED_CLASSES;
            }
          });

  /** Shared, as looking up the classes that the source names is most of a small compilation. */
  private static final IClassLoader TYPES = new ClassLoaderIClassLoader(PARENT);

  private ClassCompiler() {}

  /** A new instance of the class that a {@link ClassBuilder} wrote. */
  public static Object instantiate(String source) {
    try {
      Constructor<?> constructor = CACHE.get(source);
      return (constructor != null ? constructor : load(source)).newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot load generated code:\n" + source, e);
    }
  }

  /** The class file for some source. */
  public static synchronized ClassFile compile(String source) {
    try {
      Parser parser = new Parser(new Scanner(null, new StringReader(source)));
      List<ClassFile> classes = new ArrayList<>();
      new UnitCompiler(parser.parseAbstractCompilationUnit(), TYPES)
          .compileUnit(false, false, false, classes);
      return classes.get(0);
    } catch (CompileException | IOException e) {
      throw new IllegalStateException("Cannot compile generated code:\n" + source, e);
    }
  }

  /**
   * Tasks of one stage want the same class at the same moment: one compiles, and the rest find it.
   */
  private static synchronized Constructor<?> load(String source) throws NoSuchMethodException {
    Constructor<?> constructor = CACHE.get(source);
    if (constructor == null) {
      constructor = new OneClassLoader().define(compile(source).toByteArray()).getConstructor();
      CACHE.put(source, constructor);
    }
    return constructor;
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
