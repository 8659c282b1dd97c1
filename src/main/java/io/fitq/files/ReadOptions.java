package io.fitq.files;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a user has said about the files of one command. It remembers which flags a file has met, so
 * that a mistyped one is refused. Setters throw {@link IllegalArgumentException}, naming the flag.
 */
public final class ReadOptions {
  private static final String SCOPE = "(?:(log|bank|people):)?";
  private static final Pattern PAIR = Pattern.compile("(?s)" + SCOPE + "([^=]+)=(.*)");
  private static final Pattern LINES =
      Pattern.compile(SCOPE + "([1-9]\\d{0,17})(?:-([1-9]\\d{0,17}))?");

  /** A flag's value of the form left=right, for one kind of file or, with no scope, for any. */
  record Pair(String typed, @Nullable String scope, String left, String right) {}

  /** The lines from one to another, both included. */
  record Lines(@Nullable String scope, long from, long to) {}

  private final int files;
  private final List<Pair> namings = new ArrayList<>();
  private final List<Pair> skippedRows = new ArrayList<>();
  private final List<Lines> skippedLines = new ArrayList<>();
  private final Map<Pair, Predicate<String>> featureColumns = new HashMap<>();
  private final Set<Pair> unmet = new LinkedHashSet<>();
  private final Set<String> notIgnored = new LinkedHashSet<>();
  private final Set<String> kindsRead = new HashSet<>();
  private @Nullable Charset encoding;
  private List<String> ignoredColumns = List.of();
  private List<String> itemColumns = List.of();
  private List<String> catalogIds = List.of();
  private boolean ratings;
  private @Nullable Integer tastes;
  private AnswerCodes codes = AnswerCodes.USUAL;

  /** Takes the number of files that the command reads. */
  public ReadOptions(int files) {
    this.files = files;
  }

  /** For a file with no byte-order mark; null for UTF-8. */
  public ReadOptions encoding(@Nullable Charset charset) {
    encoding = charset;
    return this;
  }

  @Nullable Charset encoding() {
    return encoding;
  }

  public ReadOptions ignoredColumns(List<String> headings) {
    ignoredColumns = List.copyOf(headings);
    notIgnored.addAll(headings);
    return this;
  }

  List<String> ignoredColumns() {
    return ignoredColumns;
  }

  /** Takes the patterns of a wide table's items. */
  public ReadOptions itemColumns(List<String> patterns) {
    itemColumns = List.copyOf(patterns);
    return this;
  }

  List<String> itemColumns() {
    return itemColumns;
  }

  /** Takes the patterns of a catalog's features. */
  public ReadOptions featureColumns(List<String> patterns) {
    patterns.forEach(
        pattern -> featureColumns.put(pair("--feature-columns", pattern), Glob.of(pattern)));
    return this;
  }

  boolean isFeature(String heading) {
    if (BankFile.REMARKS.contains(heading)) {
      return false;
    }
    List<Pair> fitting =
        featureColumns.entrySet().stream()
            .filter(each -> each.getValue().test(heading))
            .map(Map.Entry::getKey)
            .toList();
    fitting.forEach(this::met);
    return !fitting.isEmpty();
  }

  public ReadOptions codes(AnswerCodes declared) {
    codes = declared;
    return this;
  }

  AnswerCodes codes() {
    return codes;
  }

  /** Says that a trait has the setting ratings, so that a log's column rating gives them. */
  public ReadOptions takeRatings() {
    ratings = true;
    return this;
  }

  boolean takesRatings() {
    return ratings;
  }

  /** Takes the trait's setting tastes, which is the length that a catalog's vectors must have. */
  public ReadOptions tastes(int length) {
    tastes = length;
    return this;
  }

  /** Returns null if the trait is not known. */
  @Nullable Integer tastes() {
    return tastes;
  }

  /** Takes values such as user=student. */
  public ReadOptions columns(List<String> values) {
    for (String value : values) {
      Pair naming = pair("--column", value, "user=student");
      List<FileKind> meant =
          Stream.of(FileKind.values()).filter(kind -> isFor(naming.scope(), kind)).toList();
      if (meant.stream().allMatch(kind -> kind.called(naming.left()) == null)) {
        throw new IllegalArgumentException(
            "%s must have fitq's name before the = and your heading after it; the names are %s"
                .formatted(
                    naming.typed(),
                    meant.stream()
                        .flatMap(kind -> kind.columns().stream())
                        .map(Column::name)
                        .distinct()
                        .collect(Collectors.joining(", "))));
      }
      namings.add(naming);
    }
    return this;
  }

  /** Takes values such as Status=Spam. */
  public ReadOptions skipRows(List<String> values) {
    values.forEach(
        value ->
            skippedRows.add(
                pair("--skip-rows", value, "Status=Spam (--skip-lines takes line numbers)")));
    return this;
  }

  /** Takes values such as 2 and 2-3. */
  public ReadOptions skipLines(List<String> values) {
    for (String value : values) {
      Matcher range = LINES.matcher(value);
      long from = range.matches() ? Long.parseLong(range.group(2)) : 0;
      long to = from == 0 || range.group(3) == null ? from : Long.parseLong(range.group(3));
      if (from == 0 || to < from) {
        throw new IllegalArgumentException(
            "--skip-lines must be a line's number or a range such as 2-3, but is "
                + Cells.quote(value));
      }
      skippedLines.add(new Lines(range.group(1), from, to));
    }
    return this;
  }

  List<Pair> namings(FileKind kind) {
    return namings.stream().filter(pair -> isFor(pair.scope(), kind)).toList();
  }

  List<Pair> skippedRows(FileKind kind) {
    return skippedRows.stream().filter(pair -> isFor(pair.scope(), kind)).toList();
  }

  List<Lines> skippedLines(FileKind kind) {
    return skippedLines.stream()
        .filter(lines -> lines.scope() == null ? isMain(kind) : isFor(lines.scope(), kind))
        .toList();
  }

  /** Line numbers and missing codes would mean something else in a catalog that is read beside. */
  boolean isMain(FileKind kind) {
    return files == 1 || kind != FileKind.BANK;
  }

  /** Notes the columns to ignore that none of the command's tables has. */
  void noteUnknownIgnored(Source source, Header header) {
    notIgnored.removeIf(heading -> header.find(heading) != Header.ABSENT);
    if (kindsRead.size() >= files) {
      notIgnored.forEach(
          heading -> source.note("it has no column " + Cells.quote(heading) + " to ignore"));
    }
  }

  /** Keeps the ids of the catalog, for a wide table that is read after it. */
  void catalogIds(List<String> ids) {
    catalogIds = ids;
  }

  List<String> catalogIds() {
    return catalogIds;
  }

  void met(Pair pair) {
    unmet.remove(pair);
  }

  /** Once the command's last file has shown its columns, refuses a flag that fits none. */
  void requireMet(Source source, FileKind kind, List<String> headings) {
    kindsRead.add(kind.scope());
    boolean last = kindsRead.size() >= files;
    for (Pair pair : unmet) {
      boolean own = kind.scope().equals(pair.scope());
      if (own || last) {
        throw source.error(
            "%s fits no column%s; %s"
                .formatted(
                    pair.typed(),
                    files > 1 && !own ? " here or in the other file" : "",
                    namings.contains(pair) && kind.called(pair.left()) == null
                        ? "this kind of file has no " + Cells.quote(pair.left())
                        : "found " + Cells.list(headings)));
      }
    }
    if (!last) {
      return;
    }
    if (skippedLines.stream()
        .anyMatch(lines -> lines.scope() != null && !kindsRead.contains(lines.scope()))) {
      throw source.error("--skip-lines names a kind of file that this command does not read");
    }
    if (!kindsRead.contains(FileKind.LOG.scope())
        && ((codes.namesAnswers() && !ratings) || !itemColumns.isEmpty())) {
      throw source.error(
          "--yes, --no, --yes-from and --item-columns apply to responses, and it holds none");
    }
  }

  private static boolean isFor(@Nullable String scope, FileKind kind) {
    return scope == null || scope.equals(kind.scope());
  }

  private Pair pair(String flag, String pattern) {
    Pair pair = new Pair(flag + " " + pattern, FileKind.BANK.scope(), "", pattern);
    unmet.add(pair);
    return pair;
  }

  private Pair pair(String flag, String value, String example) {
    Matcher parts = PAIR.matcher(value);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          flag + " must look like " + example + ", but is " + Cells.quote(value));
    }
    Pair pair =
        new Pair(
            flag + " " + value, parts.group(1), parts.group(2).strip(), parts.group(3).strip());
    unmet.add(pair);
    return pair;
  }
}
