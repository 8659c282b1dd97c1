package io.fitq.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fitq.simulation.MonteCarlo;
import io.fitq.simulation.figures.Figures;
import io.fitq.simulation.paper.Reproduction;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReproductionReportTest {
  /** So few runs that some cells see no failure, which the figures must survive. */
  private static final Reproduction RESULTS =
      Reproduction.run(new Reproduction.Effort(30, 2, 2), new MonteCarlo(1, 2));

  @Test
  void everyCellStandsBesideThePapersWithAVerdict() throws IOException {
    JsonNode json = new ObjectMapper().readTree(print(true));
    String text = print(false);

    assertThat(json.at("/stoppingTimes/0/cells/0/published").asDouble()).isEqualTo(791.5);
    assertThat(json.get("comparison")).hasSize(7);
    assertThat(text.lines().filter(line -> line.matches(".*\\| (match|MISS) +\\|"))).hasSize(110);
    assertThat(text).contains(json.get("matched") + " of 110 cells match");
  }

  @Test
  void everyFigureIsAnImageWithSomethingOnIt(@TempDir Path directory) throws IOException {
    List<Path> figures;
    try {
      figures = Figures.write(RESULTS, directory);
    } catch (IOException e) {
      assertThat(e).hasMessageContaining("fontconfig");
      figures = abort("this machine has no fonts");
    }

    assertThat(figures).hasSize(5);
    for (Path figure : figures) {
      BufferedImage image = ImageIO.read(figure.toFile());
      int[] pixels =
          image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
      assertThat(IntStream.of(pixels).filter(rgb -> rgb == 0xFF0072B2).count()).isGreaterThan(100);
    }
  }

  private static String print(boolean asJson) {
    Report report = new Report(asJson);
    ReproductionReport.fill(report, RESULTS);
    StringWriter out = new StringWriter();
    report.print(new PrintWriter(out));
    return out.toString();
  }
}
