package dev.paceline.plan.internal.codegen;

import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Turns a class's trees straight into bytecode. A compiler of Java source would give the same code,
 * but loading one and warming it up takes longer than most first queries do.
 */
public final class ClassCompiler {
  /** HotSpot never compiles a longer method. Every class that any test generates is held to it. */
  public static final int MAX_METHOD_BYTES = 8000;

  private final ClassWriter file = new FileOfExactTypes();
  private int longestMethod;

  private ClassCompiler(ClassBuilder code) {
    String superclass = Type.getInternalName(code.superclass());
    int access = Opcodes.ACC_PUBLIC | Opcodes.ACC_FINAL | Opcodes.ACC_SUPER;
    file.visit(Opcodes.V17, access, ClassBuilder.CLASS_NAME, null, superclass, null);
    for (Variable field : code.fields()) {
      file.visitField(Opcodes.ACC_PRIVATE, field.name(), field.descriptor(), null, null);
    }
    Bytecode constructor = open("<init>", "()V");
    constructor.loadThis();
    constructor.invokespecial(superclass, "<init>", "()V", false);
    constructor.areturn(Type.VOID_TYPE);
    close(constructor);
    for (MethodBuilder method : code.methods()) {
      Bytecode body = open(method.name(), method.descriptor());
      method.emit(body);
      close(body);
    }
  }

  static Class<?> load(ClassBuilder code) {
    ClassCompiler compiled = new ClassCompiler(code);
    assert compiled.longestMethod <= MAX_METHOD_BYTES : "A huge method in:\n" + code.source();
    return new OneClassLoader().define(compiled.file.toByteArray());
  }

  /** The bytes of code in a class's longest method. */
  public static int longestMethod(ClassBuilder code) {
    return new ClassCompiler(code).longestMethod;
  }

  private Bytecode open(String name, String descriptor) {
    return new Bytecode(file.visitMethod(Opcodes.ACC_PUBLIC, name, descriptor, null, null));
  }

  private void close(Bytecode method) {
    longestMethod = Math.max(longestMethod, method.length());
    method.visitMaxs(0, 0);
  }

  /**
   * A value is cast to its variable's very type before it is stored. So two types meet only in a
   * slot that is out of use, and no class need be loaded to say what they have in common.
   */
  private static final class FileOfExactTypes extends ClassWriter {
    FileOfExactTypes() {
      super(COMPUTE_FRAMES);
    }

    @Override
    protected String getCommonSuperClass(String one, String other) {
      return Type.getInternalName(Object.class);
    }
  }

  /** A loader for each class lets the collector unload it alone. */
  private static final class OneClassLoader extends ClassLoader {
    OneClassLoader() {
      super(ClassCompiler.class.getClassLoader());
    }

    Class<?> define(byte[] bytecode) {
      return defineClass(ClassBuilder.CLASS_NAME, bytecode, 0, bytecode.length);
    }
  }
}
