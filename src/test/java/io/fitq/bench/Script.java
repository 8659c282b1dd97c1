package io.fitq.bench;

import io.fitq.session.Learner;
import io.fitq.session.Settings;
import io.fitq.support.LogisticUser;
import java.util.BitSet;
import java.util.SplittableRandom;

/** What a logistic user, with θ uniform on [−2, 2], answers in one whole session. */
record Script(BitSet answers, int length) {
  static Script of(Settings settings, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    LogisticUser person = new LogisticUser(random.nextDouble(-2, 2), random);
    Learner learner = Learner.start(settings);
    BitSet answers = new BitSet();
    int length = 0;
    while (learner.isOpen()) {
      boolean yes = person.saysYes(learner.query().difficulty());
      answers.set(length++, yes);
      learner.respond(yes);
    }
    return new Script(answers, length);
  }
}
