package org.atc4j.internal.calls.cluster;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.Opcodes;

/** Loads one parcel's classes on a worker, ahead of any of the same names that the worker has. */
final class ParcelLoader extends ClassLoader {
  final Map<String, byte[]> classes = new HashMap<>();

  ParcelLoader() {
    super(ParcelLoader.class.getClassLoader());
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    byte[] bytes = classes.get(name);
    if (bytes == null) {
      return super.loadClass(name, resolve);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      byte[] settable = loaded == null ? withSettableStatics(bytes) : bytes;
      return loaded == null ? defineClass(name, settable, 0, settable.length) : loaded;
    }
  }

  /** A final field may hold a table that the caller has filled since, and must take its value. */
  private static byte[] withSettableStatics(byte[] bytes) {
    var reader = new ClassReader(bytes);
    var writer = new ClassWriter(reader, 0);
    boolean isInterface = (reader.getAccess() & Opcodes.ACC_INTERFACE) != 0;
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public FieldVisitor visitField(
              int access,
              String name,
              String type,
              @Nullable String signature,
              @Nullable Object value) {
            boolean free =
                (access & Opcodes.ACC_STATIC) != 0 && !isInterface && !name.startsWith("serial");
            return super.visitField(
                free ? access & ~Opcodes.ACC_FINAL : access, name, type, signature, value);
          }
        },
        0);
    return writer.toByteArray();
  }
}
