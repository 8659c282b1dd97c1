package io.fitq.state;

import io.fitq.selection.Range;
import io.fitq.session.Scale;
import java.util.List;

/** The bytes of the scale that a trait last ran on, since format version 3. */
public final class ScaleLayout {
  /** A kind is stored as its place in this list. */
  private static final List<Scale.Kind> KINDS =
      List.of(Scale.Kind.PLAIN, Scale.Kind.CATALOG, Scale.Kind.LEARNT);

  private ScaleLayout() {}

  public static byte[] write(Scale scale) {
    ValueWriter out = new ValueWriter(96).begin().count(KINDS.indexOf(scale.kind()));
    out.text(scale.model()).flag(scale.symmetric()).flag(scale.rising());
    out.number(scale.slope()).number(scale.epsilon()).optionalNumber(scale.centre());
    Range range = scale.range();
    out.flag(range != null);
    return (range == null ? out : out.number(range.lowest()).number(range.highest())).toBytes();
  }

  /** Throws {@link StoredFormatException} if the value is no scale that this release knows. */
  public static Scale read(byte[] value) {
    return ValueReader.versioned(
        value,
        in ->
            new Scale(
                KINDS.get(in.count(KINDS.size() - 1)),
                in.text(),
                in.flag(),
                in.flag(),
                in.number(),
                in.number(),
                in.optionalNumber(),
                in.flag() ? new Range(in.number(), in.number()) : null));
  }
}
