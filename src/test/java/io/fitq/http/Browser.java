package io.fitq.http;

import static io.fitq.http.Client.SOON;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.chromium.ChromiumNetworkConditions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** The machine's own Chromium, headless. Both paths are given, so Selenium downloads nothing. */
record Browser(ChromeDriver driver) implements AutoCloseable {
  /** Pictures take long, so they are made only with -Dfitq.screenshots=true. */
  private static final boolean TAKES_PICTURES = Boolean.getBoolean("fitq.screenshots");

  /** Skips the test where there is no browser, but fails it in CI. */
  static Browser open(Path profile) {
    Optional<File> chromium = onPath("chromium", "chromium-browser", "google-chrome");
    Optional<File> chromedriver = onPath("chromedriver");
    boolean installed = chromium.isPresent() && chromedriver.isPresent();
    String missing = "chromium and chromedriver are not on PATH";
    assumeTrue(installed || "true".equals(System.getenv("CI")), missing);
    assertThat(installed).as(missing).isTrue();

    System.setProperty("SE_OFFLINE", "true");
    System.setProperty("SE_AVOID_STATS", "true");
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(chromium.get())
            .addArguments(
                "--headless=new",
                "--user-data-dir=" + profile,
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--no-first-run",
                "--disable-quic",
                "--disable-dev-shm-usage",
                "--disable-gpu",
                "--hide-scrollbars");
    if ("root".equals(System.getProperty("user.name"))) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, Level.SEVERE.getName()));
    ChromeDriverService service =
        new ChromeDriverService.Builder().usingDriverExecutable(chromedriver.get()).build();
    return new Browser(new ChromeDriver(service, options));
  }

  /** Opens the page of an instance in a wide window, and enters the token. */
  void visit(Node node, String user, String trait) {
    visit(
        "http://127.0.0.1:%d/?user=%s&trait=%s"
            .formatted(node.client.port(), URLEncoder.encode(user, UTF_8), trait));
  }

  void visit(String url) {
    resize(1200, 900);
    driver.get(url);
    awaitText("notice", "Enter the right token.");
    element("token").sendKeys(Node.TOKEN, Keys.ENTER);
  }

  WebElement element(String id) {
    return driver.findElement(By.id(id));
  }

  List<WebElement> all(String selector) {
    return driver.findElements(By.cssSelector(selector));
  }

  String text(String id) {
    return element(id).getText();
  }

  /** Reads in one go, since the page may replace the elements at any moment. */
  List<String> texts(String selector) {
    String read = "return [...document.querySelectorAll(arguments[0])].map(one => one.innerText)";
    return ((List<?>) script(read, selector)).stream().map(String::valueOf).toList();
  }

  boolean shows(String id) {
    return element(id).isDisplayed();
  }

  boolean isInView(String id) {
    return (Boolean)
        script(
            "const box = arguments[0].getBoundingClientRect();"
                + " return box.height > 0 && box.top >= 0 && box.bottom <= innerHeight",
            element(id));
  }

  void awaitText(String id, String expected) {
    SOON.untilAsserted(() -> assertThat(text(id)).isEqualTo(expected));
  }

  /** Waits until the page shows this question and takes an answer. */
  void awaitStep(int step) {
    awaitText("step", Integer.toString(step));
    awaitIdle();
  }

  void click(String id) {
    SOON.until(() -> shows(id));
    element(id).click();
  }

  void press(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  void choose(String select, String value) {
    element(select).findElement(By.cssSelector("[value='" + value + "']")).click();
  }

  /** Clicks the choice with this label, and waits for its effect. */
  void answer(String label) {
    all("#choices button").get(texts("#choices bdi").indexOf(label)).click();
    awaitIdle();
  }

  void confirm(String label) {
    choose("confirm", label);
  }

  Object script(String script, Object... arguments) {
    return driver.executeScript(script, arguments);
  }

  void setOffline(boolean offline) {
    ChromiumNetworkConditions network = new ChromiumNetworkConditions();
    network.setOffline(offline);
    driver.setNetworkConditions(network);
  }

  void resize(int width, int height) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of(
            "width",
            width,
            "height",
            height,
            "deviceScaleFactor",
            TAKES_PICTURES ? 1.5 : 1,
            "mobile",
            false));
  }

  /** Returns script errors and violations of the content security policy. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .filter(message -> !message.matches(".*/v1/.*Failed to load resource.*"))
        .toList();
  }

  /** Leaves a picture in target/screenshots, for people to look at. */
  void screenshot(String name) throws IOException {
    if (TAKES_PICTURES) {
      Path directory = Files.createDirectories(Path.of("target", "screenshots"));
      Files.write(directory.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
    }
  }

  /** Checks that the page fits a phone, and leaves pictures of that and of a wide window. */
  void lookWideAndNarrow(String name, int height) throws IOException {
    resize(360, height + 500);
    screenshot(name + "-narrow");
    assertThat(script("return document.documentElement.scrollWidth")).isEqualTo(360L);
    resize(1200, height);
    screenshot(name + "-wide");
  }

  @Override
  public void close() {
    driver.quit();
  }

  private void awaitIdle() {
    SOON.pollDelay(Duration.ZERO).until(() -> all("[aria-busy=true]").isEmpty());
  }

  private static Optional<File> onPath(String... names) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .flatMap(directory -> Stream.of(names).map(name -> new File(directory, name)))
        .filter(File::canExecute)
        .findFirst();
  }
}
