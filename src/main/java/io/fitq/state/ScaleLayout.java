package io.fitq.state;

import io.fitq.selection.Range;
import io.fitq.session.Scale;

/** The bytes of the scale that a trait last ran on, since format version 3. */
public final class ScaleLayout {

  private ScaleLayout() {}

  public static byte[] write(Scale scale) {
    ValueWriter out = new ValueWriter(96).begin().count(scale.kind().ordinal());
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
                Scale.Kind.values()[in.count(Scale.Kind.values().length - 1)],
                in.text(),
                in.flag(),
                in.flag(),
                in.number(),
                in.number(),
                in.optionalNumber(),
                in.flag() ? new Range(in.number(), in.number()) : null));
  }
}
