package io.backbone.internal.monitor;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.firefox.FirefoxDriver;
import org.openqa.selenium.firefox.FirefoxOptions;
import org.openqa.selenium.firefox.GeckoDriverService;
import org.openqa.selenium.remote.RemoteWebDriver;

/** Headless browsers from the PATH. Both paths are given to Selenium, so it downloads nothing. */
enum Browser {
  CHROMIUM("chromedriver", "chromium", "chromium-browser"),
  FIREFOX("geckodriver", "firefox-esr", "firefox");

  private final Optional<File> driver;
  private final Optional<File> binary;

  Browser(String driver, String... binaries) {
    this.driver = onPath(driver);
    this.binary = onPath(binaries);
  }

  static List<Browser> installed() {
    return Stream.of(values())
        .filter(one -> one.driver.isPresent() && one.binary.isPresent())
        .toList();
  }

  static boolean hasAny() {
    return !installed().isEmpty();
  }

  static boolean hasChromium() {
    return installed().contains(CHROMIUM);
  }

  RemoteWebDriver start(Path profile) {
    return this == CHROMIUM ? chromium(profile) : firefox();
  }

  private ChromeDriver chromium(Path profile) {
    ChromeOptions options = new ChromeOptions();
    options.setBinary(binary.orElseThrow());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--lang=en-US",
        "--window-size=1440,1000",
        "--user-data-dir=" + profile);
    if ("root".equals(System.getProperty("user.name"))) {
      // Chromium refuses to start as root with its sandbox on.
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of("browser", "SEVERE"));
    return new ChromeDriver(
        new ChromeDriverService.Builder().usingDriverExecutable(driver.orElseThrow()).build(),
        options);
  }

  private FirefoxDriver firefox() {
    FirefoxOptions options =
        new FirefoxOptions()
            .setBinary(binary.orElseThrow().toPath())
            .addArguments("-headless")
            .addPreference("intl.locale.requested", "en-US")
            // The tests use addresses, so the browser's own errands need reach nobody.
            .addPreference("network.dns.disabled", true);
    return new FirefoxDriver(
        new GeckoDriverService.Builder().usingDriverExecutable(driver.orElseThrow()).build(),
        options);
  }

  private static Optional<File> onPath(String... commands) {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .flatMap(folder -> Stream.of(commands).map(command -> Path.of(folder, command)))
        .filter(Files::isExecutable)
        .map(Path::toFile)
        .findFirst();
  }
}
