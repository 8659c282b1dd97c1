package io.fitq.state;

import io.fitq.items.Appeal;
import io.fitq.items.Encounter;
import io.fitq.model.Beliefs;
import io.fitq.model.Innovation;
import java.util.List;

/** The bytes of an item's appeal, and of the news of it. Since format 3. */
final class AppealLayout {
  private AppealLayout() {}

  static void write(ValueWriter out, Appeal appeal) {
    out.flag(!appeal.equals(Appeal.NONE));
    if (!appeal.equals(Appeal.NONE)) {
      TastesLayout.writeTags(TastesLayout.write(out, appeal.vector()), appeal.tags());
      write(out.count(appeal.asked()).count(appeal.skips()), appeal.ratings());
    }
  }

  static Appeal readAppeal(ValueReader in) {
    return in.predates(FormatVersion.THIRD) || !in.flag()
        ? Appeal.NONE
        : new Appeal(
            readVector(in),
            TastesLayout.readTags(in),
            in.longCount(),
            in.longCount(),
            readSurplus(in));
  }

  static void write(ValueWriter out, Encounter met) {
    out.flag(!met.equals(Encounter.NONE));
    if (!met.equals(Encounter.NONE)) {
      TastesLayout.write(TastesLayout.writeTags(out.flag(met.asked()), met.tags()), met.start());
      out.count(met.tastes().size());
      for (int at = 0; at < met.tastes().size(); at++) {
        out.shortNumber(met.tastes().mean(at));
      }
      write(out.number(met.atZero().gradient()).number(met.atZero().curvature()), met.rating());
    }
  }

  static Encounter readEncounter(ValueReader in) {
    if (in.predates(FormatVersion.THIRD) || !in.flag()) {
      return Encounter.NONE;
    }
    boolean asked = in.flag();
    List<String> tags = TastesLayout.readTags(in);
    Beliefs start = readVector(in);
    float[] tastes = in.shortNumbers();
    if (tastes.length > Beliefs.MOST_TASTES) {
      throw StoredFormatException.damaged("a user has too many hidden tastes");
    }
    return new Encounter(
        asked,
        tags,
        start,
        new Beliefs(tastes, new float[tastes.length]),
        new Innovation(in.number(), in.number()),
        readSurplus(in));
  }

  private static Beliefs readVector(ValueReader in) {
    return TastesLayout.readBeliefs(in, Beliefs.MOST_TASTES);
  }

  private static void write(ValueWriter out, Appeal.Surplus ratings) {
    out.flag(!ratings.equals(Appeal.Surplus.NONE));
    if (!ratings.equals(Appeal.Surplus.NONE)) {
      out.number(ratings.precision()).number(ratings.weighted());
    }
  }

  private static Appeal.Surplus readSurplus(ValueReader in) {
    return in.flag() ? new Appeal.Surplus(in.number(), in.number()) : Appeal.Surplus.NONE;
  }
}
