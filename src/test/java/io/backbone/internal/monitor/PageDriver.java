package io.backbone.internal.monitor;

import static io.backbone.internal.monitor.Rig.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.remote.RemoteWebDriver;

/** Uses the page as a person would, and reads what is on its canvas. */
record PageDriver(RemoteWebDriver browser) {
  static final String VIEW =
      "const drawing = document.querySelector('network-drawing'), { scene } = drawing;";

  /** Loads an address afresh, and waits until this network is drawn. */
  void load(String url, String id) {
    browser.get("about:blank");
    browser.get(url);
    awaitDrawn(id);
  }

  void awaitDrawn(String id) {
    eventually(
        () -> {
          assertThat(text(".network-view h2")).isEqualTo(id);
          assertThat(script(VIEW + "return scene.result.networkId")).isEqualTo(id);
          assertThat(text(".cover")).isEmpty();
        });
    awaitPaint();
  }

  void press(CharSequence... keys) {
    new Actions(browser).sendKeys(keys).perform();
  }

  void click(String label) {
    browser
        .findElement(By.xpath("//*[self::button or self::summary][contains(., '" + label + "')]"))
        .click();
  }

  /** Makes the part of the window that shows the page so large. */
  void resize(int width, int height) {
    Dimension outer = browser.manage().window().getSize();
    int wider = width - ((Long) script("return innerWidth")).intValue();
    int higher = height - ((Long) script("return innerHeight")).intValue();
    browser.manage().window().setSize(new Dimension(outer.width + wider, outer.height + higher));
  }

  WebElement focused() {
    return browser.switchTo().activeElement();
  }

  /** Clicks where the node is drawn. */
  void clickNode(String id) {
    String[] place = places().get(id).toString().split(",", 2);
    WebElement canvas = find(".graph");
    new Actions(browser)
        .moveToElement(
            canvas,
            Integer.parseInt(place[0]) - canvas.getSize().width / 2,
            Integer.parseInt(place[1]) - canvas.getSize().height / 2)
        .click()
        .perform();
  }

  WebElement find(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  String text(String selector) {
    return find(selector).getText();
  }

  Object script(String code, Object... arguments) {
    return browser.executeScript(code, arguments);
  }

  /** Whether the whole of an element is in the window, with nothing over its middle. */
  boolean isOnScreen(String selector) {
    return (Boolean)
        script(
            """
            const wanted = document.querySelector(arguments[0]);
            const { left, top, right, bottom } = wanted.getBoundingClientRect();
            return left >= 0 && top >= 0 && right <= innerWidth && bottom <= innerHeight
              && wanted.contains(document.elementFromPoint((left + right) / 2, (top + bottom) / 2));\
            """,
            selector);
  }

  /** Leaves a picture in target/screenshots, for a person to look at. */
  void photograph(String name) throws IOException {
    awaitPaint();
    Path folder = Files.createDirectories(Path.of("target", "screenshots"));
    Files.write(folder.resolve(name + ".png"), browser.getScreenshotAs(OutputType.BYTES));
  }

  Map<String, Object> marks() {
    return byNode("node.mark");
  }

  /** Where on the canvas each node is. */
  Map<String, Object> places() {
    return byNode("drawing.screenPoint(node).map(Math.round).join()");
  }

  Object inkAt(String id) {
    return script(
        VIEW
            + """
            const [x, y] = drawing.screenPoint(scene.byId.get(arguments[0]));
            return drawing.canvas.getContext("2d").getImageData(x, y, 1, 1).data.join();\
            """,
        id);
  }

  /** How many squares of this many pixels, within the canvas, have a node in them. */
  long cellsInView(int pixels) {
    return (Long)
        script(
            VIEW
                + """
                const { clientWidth, clientHeight } = drawing.canvas;
                return new Set(scene.nodes.map(node => drawing.screenPoint(node))
                  .filter(([x, y]) => x > 0 && y > 0 && x < clientWidth && y < clientHeight)
                  .map(point => point.map(at => Math.round(at / arguments[0])).join())).size;\
                """,
            pixels);
  }

  void awaitPaint() {
    browser.executeAsyncScript("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))");
  }

  @SuppressWarnings("unchecked")
  private Map<String, Object> byNode(String value) {
    String entries = "scene.nodes.map(node => [node.id, " + value + "])";
    awaitPaint();
    return new HashMap<>(
        (Map<String, Object>) script(VIEW + "return Object.fromEntries(" + entries + ")"));
  }
}
