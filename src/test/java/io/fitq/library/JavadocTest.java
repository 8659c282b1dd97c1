package io.fitq.library;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Modifier;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;

/** The supported types are documented in full. The build's doclint checks the comments' form. */
class JavadocTest {
  /** A setting carries its description, from which docs/settings.md is made. */
  private static final Set<String> MEMBERS_EXEMPT = Set.of("io.fitq.session.Setting");

  @Test
  void everySupportedTypeAndItsPublicMembersHaveJavadoc() throws IOException {
    List<String> gaps = new ArrayList<>();
    assertThat(Manual.supportedTypes()).contains("io.fitq.session.Learner");
    for (String type : Manual.supportedTypes()) {
      List<String> own = gaps(Files.readString(Path.of("src/main/java", fileOf(type))));
      own.stream()
          .filter(gap -> !MEMBERS_EXEMPT.contains(type) || !gap.contains("."))
          .forEach(gaps::add);
    }
    assertThat(gaps).as("without Javadoc").isEmpty();
  }

  @Test
  void theCheckFindsEachKindOfGap() throws IOException {
    String source =
        """
        public class A {
          public int field;
          public A() {}
          void hidden() {}
          /** Has one. */ public void documented() {}
          @Override public String toString() { return ""; }
          /** @param x is described */ public record R(int x, int y) {}
          /** Has one. */ public enum E { ONE }
          /** Has one. */ public interface I { void method(); }
        }
        """;
    assertThat(gaps(source))
        .containsExactly("A", "A.field", "A.<init>()", "A.R.y", "A.E.ONE", "A.I.method()");
  }

  @Test
  void theJavadocJarCoversExactlyTheSupportedTypes() throws Exception {
    assertThat(Manual.inPom("//sourceFileInclude[not(contains(., '*'))]"))
        .as("the sourceFileIncludes of pom.xml")
        .containsExactlyInAnyOrderElementsOf(
            Manual.supportedTypes().stream().map(JavadocTest::fileOf).toList());
  }

  private static String fileOf(String type) {
    return type.replace('.', '/') + ".java";
  }

  private static List<String> gaps(String source) throws IOException {
    JavaFileObject file =
        new SimpleJavaFileObject(URI.create("string:///Source.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return source;
          }
        };
    JavacTask task =
        (JavacTask)
            ToolProvider.getSystemJavaCompiler()
                .getTask(null, null, null, List.of("-proc:none"), null, List.of(file));
    CompilationUnitTree unit = task.parse().iterator().next();
    Walk walk = new Walk(Trees.instance(task), new ArrayList<>());
    walk.type(new TreePath(new TreePath(unit), unit.getTypeDecls().get(0)), "");
    return walk.gaps();
  }

  private record Walk(Trees trees, List<String> gaps) {
    void type(TreePath path, String outer) {
      ClassTree type = (ClassTree) path.getLeaf();
      String name = outer + type.getSimpleName();
      require(path, name);
      for (Tree member : type.getMembers()) {
        TreePath inner = new TreePath(path, member);
        if (member instanceof ClassTree nested
            && isPublic(type, nested.getModifiers().getFlags())) {
          type(inner, name + ".");
        } else if (member instanceof MethodTree method
            && isPublic(type, method.getModifiers().getFlags())
            && !method.getModifiers().toString().contains("@Override")) {
          require(inner, name + "." + method.getName() + "(" + method.getParameters() + ")");
        } else if (member instanceof VariableTree field) {
          field(inner, type, field, name + "." + field.getName());
        }
      }
    }

    private void field(TreePath path, ClassTree type, VariableTree field, String name) {
      Set<Modifier> flags = field.getModifiers().getFlags();
      if (type.getKind() == Tree.Kind.RECORD && !flags.contains(Modifier.STATIC)) {
        String comment = String.valueOf(trees.getDocComment(path.getParentPath()));
        if (!comment.contains("@param " + field.getName() + " ")) {
          gaps.add(name);
        }
      } else if (isPublic(type, flags)) {
        require(path, name);
      }
    }

    private static boolean isPublic(ClassTree owner, Set<Modifier> flags) {
      return owner.getKind() == Tree.Kind.INTERFACE
          ? !flags.contains(Modifier.PRIVATE)
          : flags.contains(Modifier.PUBLIC) || flags.contains(Modifier.PROTECTED);
    }

    private void require(TreePath path, String name) {
      String comment = trees.getDocComment(path);
      if (comment == null || comment.isBlank()) {
        gaps.add(name);
      }
    }
  }
}
