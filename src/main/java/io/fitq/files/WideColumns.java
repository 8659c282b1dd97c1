package io.fitq.files;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides which column of a wide table names the person, and which ones are items. */
final class WideColumns {
  private static final Column ID = Column.of("id");

  /** The share of items named alike beyond which the rest are pointed out. */
  private static final double NEARLY_ALL = 0.8;

  /** A rating scale has no more different values. */
  private static final int MOST_RATINGS = 12;

  private static final double HIGHEST_RATING = 100;

  /** A column that holds an item's responses, or its marks. */
  record ItemColumn(int position, String id, SurveyExports.@Nullable Marks marks) {}

  private final Preview preview;
  private final ColumnMapping columns;
  private final Header header;
  private final List<FileRow> furtherHeaders;
  private final int user;
  private final List<ItemColumn> items = new ArrayList<>();
  private final List<String> unused = new ArrayList<>();
  private final List<Integer> nameless = new ArrayList<>();
  private final boolean picked;
  private final Map<String, List<String>> catalogIdsByLowerCase;
  private boolean respelt;

  WideColumns(Preview all) {
    header = all.header();
    furtherHeaders = SurveyExports.furtherHeaders(all);
    preview = all.without(this::isFurtherHeader).withoutSummaries();
    columns = new ColumnMapping(preview);
    columns.refuseClashes(header, List.of(Columns.USER, Columns.TRAIT));
    if (header.headings().stream().allMatch(Cells::isResponse)) {
      throw header.error("the first row holds responses, but must name the items");
    }
    List<String> patterns = all.options().itemColumns();
    picked = !patterns.isEmpty();
    catalogIdsByLowerCase =
        all.options().catalogIds().stream()
            .collect(Collectors.groupingBy(id -> id.toLowerCase(Locale.ROOT)));
    user = userPosition();
    sort(picked ? matcher(patterns) : usualItems());
    if (!picked && user != Header.ABSENT) {
      List<ItemColumn> remarks =
          namedUnlikeTheRest().stream().filter(this::holdsOnlyWords).toList();
      items.removeAll(remarks);
      remarks.forEach(column -> unused.add(column.id()));
    }
  }

  int user() {
    return user;
  }

  List<ItemColumn> items() {
    return items;
  }

  /** Returns the positions that must stay empty, since a value there would be lost. */
  List<Integer> nameless() {
    return nameless;
  }

  /** Returns the first rows that are people. */
  Preview preview() {
    return preview;
  }

  boolean isFurtherHeader(FileRow row) {
    return !furtherHeaders.isEmpty()
        && row.line() <= furtherHeaders.get(furtherHeaders.size() - 1).line();
  }

  boolean arePicked() {
    return picked;
  }

  private int userPosition() {
    if (header.has(Columns.USER)) {
      return header.position(Columns.USER);
    }
    for (int position : header.others()) {
      if (ID.matches(header.heading(position))) {
        return position;
      }
    }
    columns.take(
        Columns.USER,
        preview.aliasesOf(Columns.ROW_OWNER).stream()
            .filter(preview::holdsOtherThanAnswers)
            // An optional field, such as Moodle's ID number, is filled for some people only.
            .filter(heading -> 2 * preview.values(heading).size() > preview.rows().size())
            .sorted(Comparator.comparing(heading -> !preview.couldBeIds(heading)))
            .toList());
    String alias = columns.heading(Columns.USER);
    return alias != null ? header.find(alias) : header.hasRowNames() ? 0 : Header.ABSENT;
  }

  private Predicate<Integer> matcher(List<String> patterns) {
    Set<Integer> matched = new HashSet<>();
    for (String pattern : patterns) {
      Predicate<String> glob = Glob.of(pattern);
      List<Integer> positions =
          IntStream.range(0, header.headings().size())
              .filter(position -> glob.test(name(position)))
              .boxed()
              .toList();
      if (positions.isEmpty()) {
        throw header.error(
            "--item-columns %s fits no column; found %s"
                .formatted(Cells.quote(pattern), Cells.list(header.headings())));
      }
      matched.addAll(positions);
    }
    return matched::contains;
  }

  private Predicate<Integer> usualItems() {
    if (header.others().stream()
        .anyMatch(position -> SurveyExports.marks(header, position) != null)) {
      return position -> SurveyExports.marks(header, position) != null;
    }
    boolean survey = SurveyExports.isSurvey(header);
    return position ->
        !header.displaced().containsKey(position)
            && !SummaryRows.PHRASE.matcher(header.heading(position)).matches()
            && !(SurveyExports.isBookkeeping(header, position)
                && (survey || preview.holdsOtherThanAnswers(header.heading(position))));
  }

  private void sort(Predicate<Integer> isItem) {
    Set<String> ids = new HashSet<>();
    for (int position = header.hasRowNames() ? 1 : 0;
        position < header.headings().size();
        position++) {
      if (position == user
          || position == header.position(Columns.TRAIT)
          || header.isIgnored(position)) {
        continue;
      }
      String name = name(position);
      if (name.isEmpty()) {
        if (!picked) {
          nameless.add(position);
        }
      } else if (isItem.test(position)) {
        SurveyExports.Marks marks = SurveyExports.marks(header, position);
        String id = asInCatalog(itemId(marks == null ? name : marks.id()));
        if (!ids.add(id)) {
          throw header.error("two columns are named " + Cells.quote(id));
        }
        items.add(new ItemColumn(position, id, marks));
      } else {
        unused.add(name);
      }
    }
  }

  /** Letter case does not count in a heading, unless it tells two items apart. */
  private String asInCatalog(String id) {
    List<String> alike = catalogIdsByLowerCase.getOrDefault(id.toLowerCase(Locale.ROOT), List.of());
    if (alike.size() != 1 || alike.contains(id) || header.headings().contains(alike.get(0))) {
      return id;
    }
    respelt = true;
    return alike.get(0);
  }

  private String name(int position) {
    return SurveyExports.itemName(header, furtherHeaders, position);
  }

  private String itemId(String heading) {
    try {
      return FileRow.checkId("an item's name", Cells.unescape(heading));
    } catch (IllegalArgumentException e) {
      throw header.error(String.valueOf(e.getMessage()));
    }
  }

  /** Says how the table is read, or refuses it if that is in doubt. */
  void describe(Source source) {
    List<String> ids = items.stream().map(ItemColumn::id).toList();
    source.note("a wide table of " + ids.size() + " items: " + Cells.list(ids));
    if (respelt) {
      source.note("headings are matched to the catalog's ids whatever their letter case");
    }
    furtherHeaders.forEach(
        row -> source.note("line " + row.line() + " describes the columns, and is no person"));
    columns.reportAliases();
    unused.forEach(columns::passOver);
    columns.reportUnused(List.of());
    if (user == Header.ABSENT && preview.rows().size() > 1) {
      for (String heading : unused) {
        if (preview.couldBeIds(heading) && !SurveyExports.isTime(heading)) {
          throw preview.ask(
              "people would be numbered by row, though %s has a value for each"
                  .formatted(Cells.quote(heading)),
              Columns.USER);
        }
      }
    }
    // A flag of zeros and ones looks just like an item, so only its name can give it away.
    List<String> unlike = namedUnlikeTheRest().stream().map(ItemColumn::id).toList();
    if (!picked && !unlike.isEmpty()) {
      throw header.error(
          "%s may not be among the items, being named unlike the other %s; leave them out with --ignore-columns, or keep them with --item-columns '*'"
              .formatted(Cells.list(unlike), ids.size() - unlike.size()));
    }
  }

  /** Returns none unless nearly all the items are named alike, or are in the catalog. */
  private List<ItemColumn> namedUnlikeTheRest() {
    String usual =
        shapes().entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse("");
    List<ItemColumn> unlike =
        items.stream()
            .filter(item -> !shape(item.id()).equals(usual) && !isInCatalog(item))
            .toList();
    return items.size() - unlike.size() >= NEARLY_ALL * items.size() ? unlike : List.of();
  }

  private boolean holdsOnlyWords(ItemColumn column) {
    return !isInCatalog(column)
        && column.marks() == null
        && preview.all(
            header.heading(column.position()),
            cell -> !preview.options().codes().understands(cell) && !Decimals.isNumber(cell));
  }

  private boolean isInCatalog(ItemColumn item) {
    return catalogIdsByLowerCase.containsKey(item.id().toLowerCase(Locale.ROOT));
  }

  /**
   * Under --yes-from any number is an answer, so each column needs another sign of being an item.
   */
  @Nullable String unlikelyItem() {
    if (picked || !preview.options().codes().hasThreshold()) {
      return null;
    }
    Map<String, Long> alike = shapes();
    return items.stream()
        .filter(item -> item.marks() == null && !isInCatalog(item))
        .filter(
            item -> Decimals.isNumber(item.id()) || alike.getOrDefault(shape(item.id()), 0L) < 2)
        .map(item -> header.heading(item.position()))
        .filter(heading -> !holdsRatings(heading))
        .findFirst()
        .orElse(null);
  }

  private boolean holdsRatings(String heading) {
    List<Double> points =
        preview.values(heading).stream()
            .filter(cell -> preview.options().codes().declared(cell) == null)
            .map(Decimals::loosely)
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    return points.size() <= MOST_RATINGS
        && points.stream().allMatch(point -> point <= HIGHEST_RATING);
  }

  /** Counts the items by the pattern of their names. */
  private Map<String, Long> shapes() {
    return items.stream()
        .collect(Collectors.groupingBy(item -> shape(item.id()), Collectors.counting()));
  }

  private static String shape(String id) {
    return id.replaceAll("\\d+", "#").toLowerCase(Locale.ROOT);
  }
}
