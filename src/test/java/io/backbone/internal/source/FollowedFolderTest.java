package io.backbone.internal.source;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.endpoint.Digest;
import io.backbone.internal.endpoint.EndpointHealth;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@SuppressWarnings("try")
class FollowedFolderTest extends WithSources {
  private Path drop;
  private int probes;
  private long clock = 1_000_000;

  @BeforeEach
  void makeFolder() throws IOException {
    drop = Files.createDirectory(folder.resolve("drop"));
  }

  @Test
  void eachFileGoesOnceInOrderOfNameAndAfterARestartEachNetworksLast() throws IOException {
    write("c.json", plant(4));
    write("a.json", plant(2));
    write("b.json", path(3));
    write("d.json.part", path(5));
    write("README.md", "a b");
    try (Sources sources = follow()) {
      awaitPublished("plant 2", "b 3", "plant 4");
      write("b.json", path(2));
      awaitPublished("plant 2", "b 3", "plant 4", "b 2");
      assertQuiet();
    }
    published.clear();
    move("d.json.part", "d.json");
    flags = "--exclude n0";
    try (Sources sources = follow()) {
      awaitPublished("d 5 without n0", "b 2 without n0", "plant 4 without n0");
      assertQuiet();
    }
  }

  @Test
  void aBadFileKeepsTheSourceFailingUntilItIsMendedOrGone() throws IOException {
    write("a.json", "{\"links\": [");
    write("b.gr", "p ds 20000000 1\n1 2\n");
    write("c.json", path(2));
    try (Sources sources = follow()) {
      awaitPublished("c 2");
      assertThat(sources.health().get(0).status().waiting()).containsExactly("a.json", "b.gr");
    }
    try (Sources sources = follow()) {
      EndpointHealth health = sources.health().get(0);
      eventually(() -> assertThat(health.status().waitingCount()).isEqualTo(2));
      write("a.json", path(3));
      eventually(() -> assertThat(health.status().waiting()).containsExactly("b.gr"));
      assertThat(health.status().problem()).contains("b.gr", "max-nodes");
      Files.delete(drop.resolve("b.gr"));
      eventually(() -> assertThat(health.status().up()).isTrue());
    }
  }

  @Test
  void noWayOfRenamingOrRotatingPublishesAFileAgain() throws IOException {
    write("old.json", plant(2));
    write("map.json", plant(3));
    try (Sources sources = follow()) {
      awaitPublished("plant 3", "plant 2");
      published.clear();
      move("map.json", "map.json.1");
      write("map.json", plant(4));
      awaitPublished("plant 4");

      gzip("map.json.1", "map.json.2.gz");
      Files.copy(drop.resolve("map.json"), drop.resolve("map.json.1"));
      write("map.json", plant(5));
      awaitPublished("plant 4", "plant 5");

      write("map.json", plant(6));
      write("map-20260101.json", plant(5));
      awaitPublished("plant 4", "plant 5", "plant 6");

      move("old.json", "archive/zebra.json");
      assertQuiet();
      gzip("archive/zebra.json", "archive/zebra.json.gz");
      assertQuiet();
    }
    published.clear();
    move("archive/zebra.json.gz", "zoo.json.gz");
    move("map.json", "last.json");
    try (Sources sources = follow()) {
      awaitPublished("plant 6");
      assertQuiet();
    }
  }

  @Test
  void whatOnlyLooksLikeAPublishedFileIsPublished() throws IOException {
    write("001.json", plant(2));
    write("002.json", plant(3));
    write("staged.json", path(4));
    write("live.json", path(5));
    try (Sources sources = follow()) {
      awaitPublished("plant 2", "plant 3", "live 5", "staged 4");
      published.clear();
      Files.delete(drop.resolve("001.json"));
      write("003.json", plant(2));
      awaitPublished("plant 2");
      Files.copy(drop.resolve("live.json"), drop.resolve("twin.json"));
      awaitPublished("plant 2", "twin 5");
      move("staged.json", "live.json");
      awaitPublished("plant 2", "twin 5", "live 4");
    }
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aFileRewrittenWithTheSameSizeAndTimeIsPublished() throws IOException {
    String star = path(3).replace("\"n1\", \"target\": \"n2", "\"n2\", \"target\": \"n3");
    try (Sources sources = follow()) {
      for (String text : List.of(path(3), star, path(3))) {
        int before = published.size();
        clock = 1000;
        write("a.json", text);
        eventually(() -> assertThat(published).hasSize(before + 1));
      }
      assertThat(published).containsExactly("a 3", "a 4", "a 3");
    }
  }

  @Test
  void filesOfOneNameInSeveralFoldersAreNetworksOfTheirOwn() throws IOException {
    write("siteA/map.json", path(2));
    write("siteB/map.json", path(3));
    write("siteA/mesh.json", path(4));
    try (Sources sources = follow()) {
      awaitPublished("siteA/map 2", "mesh 4", "siteB/map 3");
      published.clear();
      write("siteB/mesh.json", path(5));
      awaitPublished("siteB/mesh 5");
      write("siteA/mesh.json", path(6));
      awaitPublished("siteB/mesh 5", "mesh 6");
    }
    published.clear();
    try (Sources sources = start(drop + "/siteA", drop + "/siteB")) {
      eventually(() -> assertThat(published).hasSize(4));
      assertThat(published.stream().map(line -> line.split(" ")[0])).doesNotHaveDuplicates();
    }
  }

  @Test
  void anEditToTheTableOfNodesActsOnTheLastFileAndABadOneChangesNothing() throws IOException {
    Path table = Files.writeString(folder.resolve("nodes.csv"), "id,role\nn0,excluded\n");
    flags = "--nodes " + table;
    write("a.json", plant(2));
    write("b.json", plant(3));
    try (Sources sources = follow()) {
      awaitPublished("plant 2 without n0", "plant 3 without n0");
      published.clear();
      Files.writeString(table, "id,cost\nn1,-4\n");
      awaitProblem(sources.health().get(0), "the last good table holds");
      Files.writeString(table, "id,role\nn1,excluded\n");
      awaitPublished("plant 3 without n1");
      assertThat(sources.health().get(0).status().up()).isTrue();
    }
  }

  @Test
  void aRestartConfirmsNoLossThatAFileHasShownOnceButOneThatOptionsCause() throws IOException {
    heldBack.addAll(List.of(0L, 3L));
    write("a.json", path(2));
    write("b.json", path(3));
    try (Sources sources = follow()) {
      awaitPublished("a 2", "b 3");
      assertQuiet();
    }
    try (Sources sources = follow()) {
      awaitPublished("a 2", "b 3", "b 3", "b 3");
      assertQuiet();
    }
  }

  @Test
  void theStateOfRelease020HoldsAndNoOlderFileGoesAgain() throws IOException {
    Path sample = Path.of("src/test/resources/released/0.2.0/followed-folder");
    Path state = Files.createDirectory(folder.resolve("state"));
    for (String ledger : List.of(".files.v1", ".networks.v1")) {
      Files.copy(
          sample.resolve("state" + ledger), state.resolve(Digest.of(drop.toString()) + ledger));
    }
    for (String file : List.of("001.json", "002.json", "siteA/map.json")) {
      clock = Instant.parse("2026-01-01T00:00:00Z").getEpochSecond();
      write(file, Files.readString(sample.resolve("drop").resolve(file)));
    }
    try (Sources sources = follow()) {
      awaitPublished("map 2", "plant 3");
      move("001.json", "003.json");
      assertQuiet();
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFileIsNotReadWhileItsWriterPauses() throws IOException {
    try (Sources sources = follow()) {
      try (Writer slow = Files.newBufferedWriter(drop.resolve("a.csv"))) {
        slow.append("source,target\na,b\n").flush();
        write("b.json", path(2));
        awaitPublished("b 2");
        slow.append("b,c\n");
      }
      awaitPublished("b 2", "a 3");
    }
  }

  private Sources follow() {
    return start(drop.toString());
  }

  /** A file that comes last in every way is the only one that is published. */
  private void assertQuiet() throws IOException {
    List<String> before = List.copyOf(published);
    String probe = "zz" + ++probes;
    write(
        probe + ".json", path(2).replace("{\"links", "{\"networkId\": \"" + probe + "\", \"links"));
    eventually(() -> assertThat(published).anyMatch(line -> line.startsWith(probe)));
    published.removeIf(line -> line.startsWith(probe));
    assertThat(published).isEqualTo(before);
    Files.delete(drop.resolve(probe + ".json"));
  }

  private static String plant(int nodes) {
    return path(nodes).replace("{\"links", "{\"networkId\": \"plant\", \"links");
  }

  /** In place, and each with a time of its own. */
  private void write(String name, String text) throws IOException {
    Path file = drop.resolve(name);
    Files.createDirectories(file.getParent());
    try (Writer writer = Files.newBufferedWriter(file)) {
      writer.append(text).flush();
      Files.setLastModifiedTime(file, FileTime.from(Instant.ofEpochSecond(clock++)));
    }
  }

  private void move(String from, String to) throws IOException {
    Files.createDirectories(drop.resolve(to).getParent());
    Files.move(drop.resolve(from), drop.resolve(to), REPLACE_EXISTING);
  }

  /** As gzip does, it keeps the time and deletes the file. */
  private void gzip(String from, String to) throws IOException {
    Path packed = drop.resolve(".packing");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      Files.copy(drop.resolve(from), out);
    }
    Files.setLastModifiedTime(packed, Files.getLastModifiedTime(drop.resolve(from)));
    Files.delete(drop.resolve(from));
    move(".packing", to);
  }
}
