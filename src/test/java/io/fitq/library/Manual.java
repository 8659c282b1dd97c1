package io.fitq.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;

/** Reads what docs/library.md and pom.xml say. */
final class Manual {
  private Manual() {}

  static String section(String heading) throws IOException {
    String text = Files.readString(Path.of("docs/library.md"));
    assertThat(text).contains("\n## " + heading + "\n");
    return text.split("\n## " + heading + "\n")[1].split("\n## ")[0];
  }

  /** Returns a section's first code block in a language. */
  static String block(String heading, String language) throws IOException {
    return matches(section(heading), "(?s)```" + language + "\n(.*?)```").get(0);
  }

  /** Returns the full names of the supported types, but for the generated ones. */
  static List<String> supportedTypes() throws IOException {
    List<String> types = new ArrayList<>();
    for (String row : section("What is supported").lines().toList()) {
      if (row.startsWith("| `io.fitq")) {
        String inPackage = matches(row, "`(io\\.[a-z.]+)`").get(0);
        matches(row, "`([A-Z]\\w+)`").forEach(type -> types.add(inPackage + "." + type));
      }
    }
    return types;
  }

  /** Returns the first group of each match. */
  static List<String> matches(String text, String pattern) {
    Matcher matcher = Pattern.compile(pattern).matcher(text);
    return matcher.results().map(match -> match.group(1)).toList();
  }

  /** Returns the texts of the elements of pom.xml at an XPath. */
  static List<String> inPom(String path) throws Exception {
    return inPom(Path.of("pom.xml"), path);
  }

  static List<String> inPom(Path file, String path) throws Exception {
    Document pom = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(file.toFile());
    NodeList nodes =
        (NodeList)
            XPathFactory.newInstance().newXPath().evaluate(path, pom, XPathConstants.NODESET);
    List<String> texts = new ArrayList<>();
    for (int i = 0; i < nodes.getLength(); i++) {
      texts.add(nodes.item(i).getTextContent());
    }
    return texts;
  }
}
