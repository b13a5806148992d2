package dev.paceline.server.internal.console;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Splitter;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;

/** Headless Chromium, with steps that wait for the page. */
final class Browser implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  final ChromeDriver driver;

  /** Skips the tests if Chromium or its driver is not on the path. */
  Browser(Path downloads) {
    Optional<Path> program = onPath("chromium", "chromium-browser", "google-chrome");
    Optional<Path> chromedriver = onPath("chromedriver");
    assumeTrue(
        program.isPresent() && chromedriver.isPresent(),
        "No browser was found. Install chromium and chromium-driver to test the console.");
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(program.get().toFile())
            .addArguments(
                "--headless",
                "--window-size=1400,1000",
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--disable-quic",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync")
            .setExperimentalOption(
                "prefs", Map.of("download.default_directory", downloads.toString()));
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox"); // Chromium does not start as root with its sandbox.
    }
    options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(chromedriver.get().toFile())
                .build(),
            options);
  }

  /** Loads the page anew, even if only the part after # differs. */
  void open(String url) {
    driver.get("about:blank");
    // A headless tab has the focus only if it was the first.
    driver.executeCdpCommand("Emulation.setFocusEmulationEnabled", Map.of("enabled", true));
    driver.get(url);
  }

  WebElement find(String css) {
    return await(css, () -> driver.findElements(By.cssSelector(css)).stream().findFirst());
  }

  /** Waits for an element whose text contains some. */
  WebElement find(String css, String text) {
    String script =
        "return [...document.querySelectorAll(arguments[0])].find(it => it.textContent.includes(arguments[1]))";
    return await(
        css + " with " + text,
        () -> Optional.ofNullable((WebElement) driver.executeScript(script, css, text)));
  }

  /** Brings the element out from under the bars at the top first. */
  void click(WebElement element) {
    driver.executeScript("arguments[0].scrollIntoView({block: 'center'})", element);
    element.click();
  }

  void clickButton(String label) {
    click(find("button[aria-label^='" + label + "']"));
  }

  List<String> texts(String css) {
    return strings(
        "return [...document.querySelectorAll(arguments[0])].map(it => it.textContent)", css);
  }

  List<String> strings(String script, Object... arguments) {
    return ((List<?>) driver.executeScript(script, arguments))
        .stream().map(String::valueOf).toList();
  }

  /** Presses keys in whatever has the focus. */
  void type(CharSequence... keys) {
    driver.switchTo().activeElement().sendKeys(keys);
  }

  /** Enters text at once, as a paste does. */
  void paste(String text) {
    driver.executeCdpCommand("Input.insertText", Map.of("text", text));
  }

  /** The errors that pages have logged since the last call, breaches of the policy among them. */
  List<String> errors() {
    return driver.manage().logs().get("browser").getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .toList();
  }

  <T> T await(String what, Supplier<Optional<T>> attempt) {
    Instant deadline = Instant.now().plus(PATIENCE);
    Optional<T> found = attempt.get();
    for (; found.isEmpty(); found = attempt.get()) {
      if (Instant.now().isAfter(deadline)) {
        throw new AssertionError("No " + what + " in " + texts("main") + " after " + errors());
      }
      LockSupport.parkNanos(100_000_000);
    }
    return found.get();
  }

  @Override
  public void close() {
    driver.quit();
  }

  private static Optional<Path> onPath(String... names) {
    return Splitter.on(File.pathSeparator)
        .splitToStream(System.getenv().getOrDefault("PATH", ""))
        .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
        .filter(Files::isExecutable)
        .findFirst();
  }
}
