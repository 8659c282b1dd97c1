package io.fitq.cli;

/** Lets a command name {@link io.fitq.report.Report} without an import. */
final class Report extends io.fitq.report.Report {
  Report(boolean asJson) {
    super(asJson);
  }
}
