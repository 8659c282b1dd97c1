package io.fitq.state;

import io.fitq.session.Profile;
import java.time.Instant;

/** The bytes of a profile, since format version 2. Its user and trait are in its key. */
final class ProfileLayout {

  private ProfileLayout() {}

  static ValueWriter write(ValueWriter out, Profile profile) {
    out.number(profile.estimate()).number(profile.deviation());
    out.count(profile.responses()).count(profile.updatedAt().toEpochMilli());
    Profile.Certificate certificate = profile.certificate();
    out.flag(certificate != null);
    if (certificate != null) {
      out.uuid(certificate.sessionId()).number(certificate.estimate());
      out.number(certificate.epsilon()).number(certificate.delta());
      out.count(certificate.certifiedAt().toEpochMilli());
    }
    return TastesLayout.write(out, profile.beliefs());
  }

  static Profile read(ValueReader in, String userId, String trait) {
    double estimate = in.number();
    double deviation = in.number();
    if (!Double.isFinite(estimate) || !Double.isFinite(deviation) || deviation < 0) {
      throw StoredFormatException.damaged("a profile's numbers are impossible");
    }
    return new Profile(
        userId,
        trait,
        estimate,
        deviation,
        in.longCount(),
        Instant.ofEpochMilli(in.longCount()),
        in.flag()
            ? new Profile.Certificate(
                in.uuid(),
                in.number(),
                in.number(),
                in.number(),
                Instant.ofEpochMilli(in.longCount()))
            : null,
        TastesLayout.read(in));
  }
}
