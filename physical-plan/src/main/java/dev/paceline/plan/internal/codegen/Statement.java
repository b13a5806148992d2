package dev.paceline.plan.internal.codegen;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;

/** A Java statement. It can be written as source, emitted as bytecode, or run as it is. */
sealed interface Statement {
  void writeTo(StringBuilder source, String indent);

  void emit(Bytecode code);

  void run();

  /** Statements in sequence. */
  final class Block implements Statement {
    private final List<Statement> statements = new ArrayList<>();

    void add(Statement statement) {
      statements.add(statement);
    }

    boolean isEmpty() {
      return statements.isEmpty();
    }

    @Override
    public void writeTo(StringBuilder source, String indent) {
      for (Statement statement : statements) {
        statement.writeTo(source, indent);
      }
    }

    /** Ends the line of a header, and follows it with these statements in braces. */
    void writeInBraces(StringBuilder source, String indent) {
      writeTo(source.append(" {\n"), indent.concat("  "));
      source.append(indent).append("}\n");
    }

    @Override
    public void emit(Bytecode code) {
      for (Statement statement : statements) {
        statement.emit(code);
      }
    }

    @Override
    public void run() {
      for (int i = 0; i < statements.size(); i++) {
        statements.get(i).run();
      }
    }
  }

  record Declaration(Variable variable, Term value) implements Statement {
    @Override
    public void writeTo(StringBuilder source, String indent) {
      variable.writeDeclarationTo(source.append(indent));
      value.writeTo(source.append(" = "));
      source.append(";\n");
    }

    @Override
    public void emit(Bytecode code) {
      code.declare(variable);
      variable.emitAssignment(code, value);
    }

    @Override
    public void run() {
      variable.assign(value);
    }
  }

  record Assignment(Term target, Term value) implements Statement {
    @Override
    public void writeTo(StringBuilder source, String indent) {
      target.writeTo(source.append(indent));
      value.writeTo(source.append(" = "));
      source.append(";\n");
    }

    @Override
    public void emit(Bytecode code) {
      target.emitAssignment(code, value);
    }

    @Override
    public void run() {
      target.assign(value);
    }
  }

  /** A call that is made for its effect. */
  record Effect(Term call) implements Statement {
    @Override
    public void writeTo(StringBuilder source, String indent) {
      call.writeTo(source.append(indent));
      source.append(";\n");
    }

    @Override
    public void emit(Bytecode code) {
      call.emit(code);
      code.discard(call.type());
    }

    @Override
    public void run() {
      call.reference();
    }
  }

  /** A call of another method of the generated class. */
  record LocalCall(MethodBuilder method, List<Term> arguments) implements Statement {
    @Override
    public void writeTo(StringBuilder source, String indent) {
      Term.writeList(arguments, source.append(indent).append(method.name()));
      source.append(";\n");
    }

    @Override
    public void emit(Bytecode code) {
      code.loadThis();
      for (Term argument : arguments) {
        argument.emit(code);
      }
      code.invokevirtual(ClassBuilder.CLASS_NAME, method.name(), method.descriptor(), false);
    }

    @Override
    public void run() {
      method.run(arguments);
    }
  }

  record If(Term test, Block then, Block otherwise) implements Statement {
    @Override
    public void writeTo(StringBuilder source, String indent) {
      test.writeTo(source.append(indent).append("if ("));
      then.writeInBraces(source.append(')'), indent);
      if (!otherwise.isEmpty()) {
        otherwise.writeInBraces(source.append(indent).append("else"), indent);
      }
    }

    @Override
    public void emit(Bytecode code) {
      Label no = new Label();
      Label end = new Label();
      test.jumpUnless(code, no);
      code.scoped(then);
      if (!otherwise.isEmpty()) {
        code.goTo(end);
      }
      code.mark(no);
      code.scoped(otherwise);
      code.mark(end);
    }

    @Override
    public void run() {
      (test.primitive() != 0 ? then : otherwise).run();
    }
  }

  record Loop(Variable index, Term count, Block body) implements Statement {
    @Override
    public void writeTo(StringBuilder source, String indent) {
      source.append(indent).append("for (int ").append(index).append(" = 0; ");
      source.append(index).append(" < ").append(count).append("; ").append(index).append("++)");
      body.writeInBraces(source, indent);
    }

    @Override
    public void emit(Bytecode code) {
      Label test = new Label();
      Label end = new Label();
      code.declare(index);
      index.emitAssignment(code, Term.of(0));
      code.mark(test);
      index.emit(code);
      count.emit(code);
      code.ificmpge(end);
      code.scoped(body);
      code.iinc(code.slotOf(index), 1);
      code.goTo(test);
      code.mark(end);
    }

    @Override
    public void run() {
      for (int i = 0; i < count.primitive(); i++) {
        index.set(i);
        body.run();
      }
    }
  }

  record TryCatch(Block attempt, Variable caught, Block recovery) implements Statement {
    @Override
    public void writeTo(StringBuilder source, String indent) {
      attempt.writeInBraces(source.append(indent).append("try"), indent);
      caught.writeDeclarationTo(source.append(indent).append("catch ("));
      recovery.writeInBraces(source.append(')'), indent);
    }

    @Override
    public void emit(Bytecode code) {
      Label start = new Label();
      Label handler = new Label();
      Label end = new Label();
      code.mark(start);
      code.scoped(attempt);
      code.goTo(end);
      code.mark(handler);
      // Declared after those of the attempt, as the JVM takes the first handler that fits.
      code.visitTryCatchBlock(start, handler, handler, Type.getInternalName(caught.type()));
      code.pop();
      code.scoped(recovery);
      code.mark(end);
    }

    @Override
    public void run() {
      try {
        attempt.run();
      } catch (RuntimeException e) {
        if (!caught.type().isInstance(e)) {
          throw e;
        }
        recovery.run();
      }
    }
  }
}
