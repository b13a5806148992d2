package dev.paceline.plan.internal.codegen;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.InstructionAdapter;

/** The instructions of one method as they are written, and the slots of its variables. */
final class Bytecode extends InstructionAdapter {
  private final Map<Variable, Integer> slots = new HashMap<>();
  private int nextSlot = 1;

  Bytecode(MethodVisitor method) {
    super(Opcodes.ASM9, method);
  }

  /** Gives a parameter or a local variable its slot. */
  void declare(Variable variable) {
    slots.put(variable, nextSlot);
    nextSlot += Type.getType(variable.type()).getSize();
  }

  int slotOf(Variable variable) {
    return requireNonNull(slots.get(variable), "A variable is used before its declaration");
  }

  /** Writes a block, and frees the slots of its variables. */
  void scoped(Statement.Block block) {
    int firstSlot = nextSlot;
    block.emit(this);
    nextSlot = firstSlot;
  }

  void loadThis() {
    load(0, OBJECT_TYPE);
  }

  /** Pushes a term's value as one of a type that it widens to. */
  void push(Term term, Class<?> as) {
    term.emit(this);
    if (as.isPrimitive()) {
      convert(term.type(), as);
    }
  }

  /** Casts the top of the stack. */
  void convert(Class<?> from, Class<?> to) {
    if (to.isPrimitive()) {
      cast(Type.getType(from), Type.getType(to));
    } else if (from != to) {
      checkcast(Type.getType(to));
    }
  }

  /** Drops a value of the given type, which may be void, from the stack. */
  void discard(Class<?> type) {
    int size = Type.getType(type).getSize();
    if (size > 0) {
      visitInsn(size == 1 ? Opcodes.POP : Opcodes.POP2);
    }
  }

  /** Pushes the 0 or 1 of a test that has no value but its jump. */
  void pushOutcome(Term test) {
    Label no = new Label();
    Label end = new Label();
    test.jumpUnless(this, no);
    iconst(1);
    goTo(end);
    mark(no);
    iconst(0);
    mark(end);
  }

  /** The bytes of code so far. */
  int length() {
    Label here = new Label();
    mark(here);
    return here.getOffset();
  }
}
