package io.backbone.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Small files that ask for more than the heap holds are refused before they fill it. */
class FileLimitsIT {
  @Test
  void namesEachFileItsLimitAndTheWayToRaiseIt(@TempDir Path parent) throws IOException {
    Path folder = Files.createDirectory(parent.resolve("in"));
    Files.writeString(folder.resolve("nodes.gr"), "p ds 20000000 1\n1 2\n");
    Files.writeString(folder.resolve("nodes.mtx"), "%%MatrixMarket\n20000000 20000000 1\n1 2\n");
    Files.writeString(
        folder.resolve("product.dot"),
        "graph { {%s} -- {%s} }".formatted(each("a%d "), each("b%d ")));
    Files.writeString(folder.resolve("positions.csv"), "id,x,y\n" + each("n%1$d,%1$d,0\n"));
    pack(folder.resolve("blanks.gz"), "", " ");
    pack(folder.resolve("lines.gz"), "from,to\nb,c\n", "\n");
    pack(folder.resolve("open.gz"), "{\"links\": [", " ");
    pack(folder.resolve("name.gz"), "graph [ label \"", "x");

    Invocation run;
    try (CommandProcess solve =
        new CommandProcess(
            parent,
            Map.of("JDK_JAVA_OPTIONS", "-Xmx256m"),
            "solve",
            "--range",
            "1e6",
            folder.toString())) {
      run = solve.end();
    }
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err().lines().filter(line -> line.startsWith("backbone: ")))
        .hasSize(8)
        .allMatch(line -> line.matches(".*/in/\\w+\\.\\w+:.* more than \\d+ .*JAVA_OPTS=-Xmx.*"));
  }

  private static String each(String format) {
    return IntStream.range(0, 10_000).mapToObj(format::formatted).collect(Collectors.joining());
  }

  private static void pack(Path file, String start, String filler) throws IOException {
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(start.getBytes(UTF_8));
      out.write(filler.repeat(56 << 20).getBytes(UTF_8));
    }
  }
}
