package io.backbone.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.Samples.Example;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SnapshotFilesTest {
  static List<Example> examples() {
    return Samples.ALL;
  }

  @ParameterizedTest
  @MethodSource("examples")
  void recognisesEachFormatHoweverItWasSaved(Example example) {
    for (String lineEnd : List.of("\n", "\r\n", "\r")) {
      String text = example.text().replace("\n", lineEnd);
      for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252")) {
        assertThat(read(text, encoding).graph()).as(encoding).isEqualTo(example.graph());
      }
      for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
        assertThat(read("\uFEFF" + text, encoding).graph()).as(encoding).isEqualTo(example.graph());
      }
      assertThat(Read.of(lineEnd + text + lineEnd + lineEnd).graph()).isEqualTo(example.graph());
    }
  }

  @ParameterizedTest
  @MethodSource("examples")
  void readsInputThatArrivesAByteAtATime(Example example) {
    InputStream trickle =
        new ByteArrayInputStream(example.text().replace("\n", "\r\n").getBytes(UTF_8)) {
          @Override
          public synchronized int read(byte[] to, int offset, int length) {
            return super.read(to, offset, Math.min(1, length));
          }
        };
    Read read = new Read();
    SnapshotFiles.read(trickle, "f", Read.PLAIN, read);
    assertThat(read.graph()).isEqualTo(example.graph());
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "xz", "bzip2"})
  void unpacksJoinedArchivesAndRefusesOneCutShort(String kind) throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    for (String part : List.of("p ds 3 2\n1 2\n", "2 3\n")) {
      try (OutputStream out =
          new CompressorStreamFactory().createCompressorOutputStream(kind, joined)) {
        out.write(part.getBytes(UTF_8));
      }
    }
    byte[] bytes = joined.toByteArray();
    assertThat(Read.of(bytes, "f", Read.PLAIN).graph()).isEqualTo("1 2 3 | 1-2 2-3");
    Read cut = Read.of(Arrays.copyOf(bytes, bytes.length - 9), "f", Read.PLAIN);
    assertThat(cut.snapshots).isEmpty();
    assertThat(cut.fault()).startsWith("f: ");
  }

  @Test
  void readsCodePagesAndSaysWhichItAssumes() {
    Read czech = read("from,to\nČáslav,Kolín\n", "windows-1250");
    assertThat(czech.graph()).isEqualTo("Kolín Čáslav | Kolín-Čáslav");
    assertThat(czech.said()).contains("not UTF-8", "--encoding");
    byte[] russian = "from,to\na,Москва\n".getBytes(Charset.forName("windows-1251"));
    assertThat(Read.of(russian, "f", Read.flags("--encoding windows-1251")).graph())
        .isEqualTo("a Москва | a-Москва");
    String declared =
        "<?xml version='1.0' encoding='KOI8-R'?><graphml><graph><node id='Я'/></graph></graphml>";
    assertThat(read(declared, "KOI8-R").graph()).isEqualTo("Я |");
  }

  @Test
  void readsUtf8WhoseFirstAccentComesLate() {
    String text = "from,to\n" + "the north mast,the old mill\n".repeat(10_000) + "a,Köln\n";
    assertThat(read(text, "UTF-8").graph()).contains("a-Köln");
  }

  @Test
  void refusesAStrayByteInUtf8WithItsLine() {
    byte[] bytes = ("from,to\nx,y\n" + "x,Köln\n".repeat(20)).getBytes(UTF_8);
    bytes[8] = (byte) 0xFF;
    assertThat(Read.of(bytes, "f", Read.PLAIN).fault())
        .startsWith("f:2:")
        .contains("not valid UTF-8");
  }

  @ParameterizedTest
  @CsvSource({
    "dir/path.gr, path",
    "C125.9.clq, C125.9",
    "log.k7.gz, log",
    "mesh.gz, mesh",
    "v1.2, v1.2",
    "stdin, stdin"
  })
  void namesANetworkAfterItsFile(String file, String network) {
    Read read = Read.of("1 2\n".getBytes(UTF_8), file, Read.PLAIN);
    assertThat(read.only().networkId()).isEqualTo(network);
  }

  @Test
  void answersALineOfJsonBeforeReadingTheNext() {
    Read read = new Read();
    InputStream later =
        new InputStream() {
          @Override
          public int read() {
            assertThat(read.snapshots).hasSize(1);
            return -1;
          }
        };
    InputStream first = new ByteArrayInputStream("{\"links\": []}\n".getBytes(UTF_8));
    SnapshotFiles.read(new SequenceInputStream(first, later), "f", Read.PLAIN, read);
    assertThat(read.graph()).isEqualTo("|");
  }

  @Test
  void walksAFolderInOrderAndCarriesOnAfterABadFile(@TempDir Path folder) throws IOException {
    Files.createDirectory(folder.resolve("b"));
    Files.writeString(folder.resolve("c.txt"), "1 2\n");
    Files.writeString(folder.resolve("b/inner.txt"), "1 2\n");
    Files.writeString(folder.resolve("a.gr"), "");
    Files.writeString(folder.resolve(".hidden"), "?");
    Files.writeString(folder.resolve("README.md"), "Some graphs");
    Read read = new Read();
    SnapshotFiles.read(folder.toString(), Read.PLAIN, read);
    assertThat(read.snapshots).extracting(Snapshot::networkId).containsExactly("inner", "c");
    assertThat(read.fault()).endsWith("a.gr: the file is empty");
    assertThat(read.said()).contains("README.md: skipped");
  }

  @Test
  void resolvesNoXmlEntity(@TempDir Path folder) throws IOException {
    Path other = Files.writeString(folder.resolve("other.txt"), "private");
    for (String entity : List.of("SYSTEM '" + other.toUri() + "'", "'inline'")) {
      Read read =
          Read.of(
              "<!DOCTYPE graphml [<!ENTITY e %s>]>\n<graphml><graph><node id='a'>".formatted(entity)
                  + "<data key='label'>&e;</data></node></graph></graphml>");
      assertThat(read.snapshots).isEmpty();
      assertThat(read.fault()).contains("entities are off").doesNotContain("private");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          p ds 3 2~1 2~2 4                     | f:3: there is no node 4
          p ds 3 2~0 1~1 2                     | f:2: there is no node 0
          p ds 3 2~1 2                         | f:1: the header promises 2 links but the file has 1
          p ds 3 2~1 2~3                       | f:3: the link from 3 has no target
          p ds 3 1~1 x                         | f:2: expected a node's number, but found "x"
          p ds 3 1~1 2 3                       | f:2: a link is two numbers
          p ds 3                               | f:1: the line ends where the number of links
          p ds 99999999999 0                   | f:1: 99999999999 nodes are more than
          p hs 3 1~1 2 3                       | f:1: "p hs" starts a list of sets
          %%MatrixMarket~2 3 1~1 2             | f:2: the matrix has 2 rows and 3 columns
          %%MatrixMarket~3 3 2~1 2             | f:2: the header promises 2 entries
          4 5~2 3 4~1~1 2 4 4~1 3              | f:1: some nodes are not listed by their neighbours
          graph [~node [ id 1 ]~edge [ source 1 ] ] | f:3: the link from "1" has no target
          graph [~node [ id 1 cost -2 ] ]      | f:2: node "1" has the cost -2
          graph [~node [ id 1                  | f:2: the file ends before its last ]
          ~<graphml><graph>~<edge target='a'/></graph></graphml> | f:3: the link to "a" has no source
          <!DOCTYPE graphml SYSTEM 'x'>~<graphml><graph>&e;</graph></graphml> | f:2: broken XML
          <html><body/></html>                 | f:1: this XML is not GraphML
          <graphml/>                           | f: the file holds no snapshot
          *Vertices 2~*Edges~1 2               | f: Pajek is not read
          """)
  void namesTheLineAndTheCause(String lines, String message) {
    Read read = Read.of(lines.replace('~', '\n'));
    assertThat(read.snapshots).isEmpty();
    assertThat(read.fault()).startsWith(message);
  }

  @Test
  void tellsMetisFromAnEdgeList() {
    byte[] ring = "4 4\n2 4\n1 3\n2 4\n1 3\n".getBytes(UTF_8);
    assertThat(Read.of(ring, "r", Read.PLAIN).graph()).isEqualTo("1 2 3 4 | 1-2 1-4 2-3 3-4");
    assertThat(Read.of(ring, "r", Read.PLAIN).said()).contains("METIS");
    assertThat(Read.of(ring, "r.edges", Read.PLAIN).fault()).contains("numbers of nodes and links");
    assertThat(Read.of("2 1\n3 1\n3 2\n").graph()).isEqualTo("1 2 3 | 1-2 1-3 2-3");
    assertThat(Read.of("2 1 11\n5 2 9\n1 1 9\n").graph()).isEqualTo("1(cost 5) 2 | 1-2");
  }

  @Test
  void readsMatrixMarketWithOnePercentSignOrNoSizeLine() {
    assertThat(Read.of("%MatrixMarket matrix\n3 3 1\n2 1\n").graph()).isEqualTo("1 2 3 | 1-2");
    Read bare = Read.of("%%MatrixMarket matrix coordinate pattern general\n2 1\n4 3\n");
    assertThat(bare.graph()).isEqualTo("1 2 3 4 | 1-2 3-4");
    assertThat(bare.said()).contains("no size line");
  }

  private static Read read(String text, String encoding) {
    return Read.of(text.getBytes(Charset.forName(encoding)), "f", Read.PLAIN);
  }
}
