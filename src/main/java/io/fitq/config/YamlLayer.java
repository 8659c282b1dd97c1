package io.fitq.config;

import io.fitq.session.InvalidSettingException;
import io.fitq.session.Setting;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.UnicodeReader;

/** Reads the file as a tree of text, so that YAML never turns "no" or "010" into something else. */
final class YamlLayer {
  private static final int MOST_BYTES = 16 << 20;

  private static final int MAX_DEPTH = 10;

  private YamlLayer() {}

  static Layer read(Path file) {
    Layer layer = new Layer();
    LoaderOptions options = new LoaderOptions();
    options.setMergeOnCompose(true);
    try (InputStream in = Files.newInputStream(file)) {
      if (Files.size(file) > MOST_BYTES) {
        throw new InvalidSettingException("config file " + file + " is larger than 16 MiB");
      }
      Node root = new Yaml(options).compose(new UnicodeReader(in));
      if (root != null) {
        entries("the file", root).forEach((key, node) -> readSection(layer, key, node));
      }
    } catch (NoSuchFileException e) {
      throw new InvalidSettingException("config file " + file + " does not exist");
    } catch (MarkedYAMLException e) {
      // The exception's own message quotes the line, which may hold a password.
      int line = e.getProblemMark().getLine() + 1;
      String problem =
          e.getProblem().replaceFirst("undefined alias.*", "a value that starts with *; quote it");
      throw new InvalidSettingException(file + ", line " + line + ": " + problem);
    } catch (IOException | YAMLException e) {
      throw new InvalidSettingException(
          "config file " + file + " cannot be read as YAML: " + cause(e));
    }
    return layer;
  }

  private static String cause(Exception e) {
    if (e instanceof ReaderException unreadable) {
      return "it holds the control character U+%04X; remove it, or save the file as UTF-8"
          .formatted(unreadable.getCodePoint());
    }
    if (e.getCause() instanceof CharacterCodingException) {
      return "it is in another encoding, such as Windows-1252; save it as UTF-8";
    }
    return e instanceof AccessDeniedException
        ? "permission denied"
        : String.valueOf(e.getMessage());
  }

  private static void readSection(Layer layer, String key, Node node) {
    switch (key.toLowerCase(Locale.ROOT)) {
      case "kafka" ->
          entries(key, node).forEach((name, value) -> flatten(name, value, layer.kafka(), 0));
      case "traits" ->
          entries(key, node)
              .forEach(
                  (name, settings) -> readTrait("traits." + name, settings, layer.trait(name)));
      default -> {
        Map<String, String> typed = new LinkedHashMap<>();
        flatten(key, node, typed, 0);
        List<String> known = ServiceSetting.all().stream().map(ServiceSetting::key).toList();
        typed.forEach(
            (name, text) -> {
              if (layer.service().put(spelling(name, known), text) != null) {
                throw new InvalidSettingException(name + " is given twice" + at(node));
              }
            });
      }
    }
  }

  private static void readTrait(String path, Node node, Map<String, String> into) {
    List<String> known = Setting.all().stream().map(Setting::key).toList();
    entries(path, node)
        .forEach((key, value) -> put(spelling(key, known), path + "." + key, value, into));
  }

  /** Letter case does not count in the name of a setting. */
  private static String spelling(String key, List<String> known) {
    return known.stream().filter(key::equalsIgnoreCase).findFirst().orElse(key);
  }

  private static void flatten(String key, Node node, Map<String, String> into, int depth) {
    if (node instanceof MappingNode && depth < MAX_DEPTH && !isNeverEmpty(key)) {
      entries(key, node)
          .forEach((name, value) -> flatten(key + "." + name, value, into, depth + 1));
    } else {
      put(key, key, node, into);
    }
  }

  /** Most keys set nothing if they have no value. */
  private static void put(String key, String path, Node node, Map<String, String> into) {
    boolean empty = node.getTag().equals(Tag.NULL);
    if ((!empty || isNeverEmpty(path)) && into.put(key, empty ? "" : text(path, node)) != null) {
      throw new InvalidSettingException(path + " is given twice" + at(node));
    }
  }

  /** The keys under kafka come without that prefix. */
  private static boolean isNeverEmpty(String key) {
    return Layer.NEVER_EMPTY.stream()
        .anyMatch(name -> name.equalsIgnoreCase(key) || name.equals("kafka." + key));
  }

  /** Gives a list or a map the form that its flag takes: "a,b" or "a=1,b=2". */
  private static String text(String path, Node node) {
    if (node instanceof SequenceNode list) {
      return list.getValue().stream()
          .map(item -> scalar(path, item))
          .collect(Collectors.joining(","));
    }
    if (node instanceof MappingNode) {
      return entries(path, node).entrySet().stream()
          .map(entry -> entry.getKey() + "=" + scalar(path, entry.getValue()))
          .collect(Collectors.joining(","));
    }
    return scalar(path, node);
  }

  private static String scalar(String path, Node node) {
    if (node instanceof ScalarNode scalar) {
      return scalar.getValue();
    }
    throw new InvalidSettingException(path + " is nested too deeply" + at(node));
  }

  private static Map<String, Node> entries(String path, Node node) {
    Map<String, Node> entries = new LinkedHashMap<>();
    if (node instanceof MappingNode mapping) {
      for (NodeTuple tuple : mapping.getValue()) {
        String key = scalar(path, tuple.getKeyNode());
        if (entries.put(key, tuple.getValueNode()) != null) {
          throw new InvalidSettingException(key + " is given twice" + at(tuple.getKeyNode()));
        }
      }
    } else if (!node.getTag().equals(Tag.NULL)) {
      throw new InvalidSettingException(path + " must hold 'key: value' pairs" + at(node));
    }
    return entries;
  }

  private static String at(Node node) {
    return " (line " + (node.getStartMark().getLine() + 1) + ")";
  }
}
