package dev.proze.runner.guard;

import dev.proze.runner.Agent;
import dev.proze.runner.Channel;
import dev.proze.runner.Exit;
import dev.proze.runner.guard.HookPoints.Point;
import dev.proze.runner.load.ClassFiles;
import dev.proze.runner.protocol.Reply;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Puts a call to the guard at the start of each hook point. A class is changed when it loads. */
final class HookInstaller implements ClassFileTransformer, Opcodes {
  /** The array twice, an index, and a subject of two slots. */
  private static final int HOOK_STACK = 5;

  private final Map<String, List<Point>> points = new HookPoints().byClass;

  static void install() {
    HookInstaller installer = new HookInstaller();
    try {
      Agent.transformJdk(installer, installer.points::containsKey);
    } catch (UnmodifiableClassException refused) {
      refuseToRun(refused.toString());
    }
  }

  @Override
  public byte[] transform(
      ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
    List<Point> ofClass = loader == null ? points.get(name) : null;
    if (ofClass == null) {
      return null;
    }
    try {
      ClassReader reader = ClassFiles.reader(bytes);
      ClassWriter writer = new ClassWriter(reader, 0);
      reader.accept(new ClassHooks(writer, name, ofClass), 0);
      return ClassFiles.withVersionOf(bytes, writer.toByteArray());
    } catch (RuntimeException | LinkageError failed) {
      // The JVM would ignore the exception and go on unguarded.
      refuseToRun(name + ": " + failed);
      return null;
    }
  }

  private static void refuseToRun(String why) {
    String advice = "). Run the tests on a HotSpot JDK from 8 to 25";
    Channel.send(Reply.fatal("the guard does not fit this JDK (" + why + advice));
    Exit.retire();
  }

  private static final class ClassHooks extends ClassVisitor {
    private final String owner;
    private final List<Point> points;
    private final Set<Point> found = new HashSet<>();

    ClassHooks(ClassVisitor next, String owner, List<Point> points) {
      super(ASM9, next);
      this.owner = owner;
      this.points = points;
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      MethodVisitor method = super.visitMethod(access, name, descriptor, signature, exceptions);
      for (Point point : points) {
        if (point.name.equals(name)
            && descriptor.startsWith(point.descriptorStart)
            && (access & (ACC_NATIVE | ACC_ABSTRACT | ACC_BRIDGE)) == 0) {
          found.add(point);
          method = new MethodHook(method, owner, access, descriptor, point);
        }
      }
      return method;
    }

    @Override
    public void visitEnd() {
      for (Point point : points) {
        if (point.required && !found.contains(point)) {
          throw new IllegalStateException("no method " + point.name);
        }
      }
      super.visitEnd();
    }
  }

  private static final class MethodHook extends MethodVisitor {
    private final String owner;
    private final int firstArgument;
    private final Type[] arguments;
    private final Point point;

    MethodHook(MethodVisitor next, String owner, int access, String descriptor, Point point) {
      super(ASM9, next);
      this.owner = owner;
      this.firstArgument = (access & ACC_STATIC) == 0 ? 1 : 0;
      this.arguments = Type.getArgumentTypes(descriptor);
      this.point = point;
    }

    @Override
    public void visitCode() {
      super.visitCode();
      visitIntInsn(BIPUSH, point.subjects.length);
      visitTypeInsn(ANEWARRAY, "java/lang/Object");
      for (int i = 0; i < point.subjects.length; i++) {
        visitInsn(DUP);
        visitIntInsn(BIPUSH, i);
        load(point.subjects[i]);
        visitInsn(AASTORE);
      }
      visitIntInsn(BIPUSH, point.action.ordinal());
      visitMethodInsn(
          INVOKESTATIC, "dev/proze/hook/Hook", "before", "([Ljava/lang/Object;I)V", false);
    }

    @Override
    public void visitMaxs(int maxStack, int maxLocals) {
      super.visitMaxs(Math.max(maxStack, HOOK_STACK), maxLocals);
    }

    private void load(int subject) {
      if (subject >= 0) {
        int local = firstArgument;
        for (int i = 0; i < subject; i++) {
          local += arguments[i].getSize();
        }
        visitVarInsn(arguments[subject].getOpcode(ILOAD), local);
        ClassFiles.box(this, arguments[subject]);
        return;
      }
      visitVarInsn(ALOAD, 0);
      if (subject == HookPoints.ENTRY) {
        String stream = "sun/nio/fs/UnixDirectoryStream";
        String resolve = "(Ljava/nio/file/Path;)Ljava/nio/file/Path;";
        visitFieldInsn(GETFIELD, owner, "ds", "L" + stream + ";");
        visitMethodInsn(INVOKEVIRTUAL, stream, "directory", "()Lsun/nio/fs/UnixPath;", false);
        load(0);
        visitMethodInsn(INVOKEINTERFACE, "java/nio/file/Path", "resolve", resolve, true);
      } else if (subject == HookPoints.OWN_PATH && owner.equals("java/io/File")) {
        visitFieldInsn(GETFIELD, owner, "path", "Ljava/lang/String;");
      } else if (subject == HookPoints.OWN_PATH) {
        String path = owner.substring(0, owner.indexOf("FileAttributeViews")) + "Path";
        visitFieldInsn(GETFIELD, owner, "file", "L" + path + ";");
      }
    }
  }
}
