package io.backbone.internal.read.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.Read;
import io.backbone.internal.read.draft.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In these tables a tilde ends a line. */
class TableReaderTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "source,target,quality~007,7,0.5~7,NA,0.25",
        "Source;Target;Quality~007;7;0,5~7;NA;0,25",
        "sep=;~SRC;DST;PDR;;~007;7;0,5;;~;;;;~7;NA;0,25;;~;;;;",
        "\"quality\",\"to\",\"from\"~\"0,5\",\"7\",\"007\"~\"0,25\",\"NA\",\"7\"",
        "Links from north to south~Exported 2026-01-01,,~~from,to,quality~007,7,0.5~7,NA,0.25",
        " Source ID , Target ID , Quality (%) ~ 007 ,\u00a07, 50 ~ 7 , NA , 25",
        ",source,target,etx~0,007,7,2~1,7,NA,4",
        "from|to|quality|note~=\"007\"|7|50%|\"two~lines\"~7|NA|25 %",
        "# FromNodeId\tToNodeId\tlqi~007\t7\t127.5~7\tNA\t63.75",
        "source target quality~007   7 0,5 # roof~7 \"NA\" 0,25",
        "source,target,quality~007,7,0.5~source,target,quality~7,NA,0.25",
        "# from to~from,to,quality~007,7,0.5~# checked~7,NA,0.25",
        "node1,node2,quality~007,7,0.5~7,NA,0.25",
        "router,uplink,quality~007,7,0.5~7,NA,0.25"
      })
  void readsOneTableHoweverItIsLaidOut(String table) {
    assertThat(read(table).graph()).isEqualTo("7 NA 007 | 7-NA:0.25 7-007:0.5");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
          a,b~b,c                          ! a b c | a-b b-c             ! line 1 is read as a link
          c d~d e                          ! c d e | c-d d-e             ! line 1 is read as a link
          node1,node2~node3,node4          ! node1 node2 node3 node4 | node1-node2 node3-node4 ! as a link
          u v~v w                          ! u v w | u-v v-w             ! line 1 is read as a link
          site,uplink~1,2~2,3              ! 1 2 3 | 1-2 2-3             ! line 1 is read as the header
          My mesh, as of today~~1 2~2 3~3 1 ! 1 2 3 | 1-2 1-3 2-3        ! lines above the table
          1 2 0,5~2 3 1,5                  ! 1 2 3 | 1-2 2-3             ! columns ignored: "column 3"
          1 2 {'a': 1, 'b': 2}~2 3 {}      ! 1 2 3 | 1-2 2-3             ! columns ignored
          1\t2\t0.5~2\t3\t~3\t4\t1         ! 1 2 3 4 | 1-2 2-3 3-4       ! columns ignored
          Old Town,Mill Lane~Mill Lane,Bay ! Bay Old Town Mill Lane | Bay-Mill Lane Old Town-Mill Lane ! as a link
          0,1,0~1,0,1~0,1,0                ! 1 2 3 | 1-2 2-3             ! adjacency matrix
          from,to~1,2.0                    ! 1 2.0 | 1-2.0               ! look like decimals
          from,to,status~#1,#2,testing     ! #1 #2 | #1-#2               ! neither up nor down
          from,to,etx~a,b,"1,250.0"~a,c,x  ! a b c | a-b:0.0008 a-c      ! off its scale
          """)
  void saysWhatItAssumes(String table, String graph, String note) {
    Read read = read(table);
    assertThat(read.graph()).isEqualTo(graph);
    assertThat(read.said()).contains(note);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
          from,to~a,b~~c,                   ! f:4: the link from "c" has no target
          from,to,x~a,b,"1~2"~,d            ! f:4: the link to "d" has no source
          from,to,quality~a,b,0,5           ! f:2: the row has 4 cells where the header has 3
          from,to,quality~a,b,80            ! f:2: the link from "a" to "b" has the quality "80"
          from,to~a,b~"c,d~e,f              ! f:3: a quotation is not closed
          from,to                           ! f:1: no links follow the header
          a,b~b,c~c,d~d,e~from,to~x,y       ! f:5: this looks like the header
          from,to,source~a,b,survey         ! f:1: several columns could be a link's ends
          id,left,right~1,2,3~2,3,4         ! f:1: the header does not say
          2026-01-01,a,b~2026-01-02,b,c     ! f:1: it is not clear which columns
          3 2~1 2~1 3                       ! f:1: the first row looks like a count
          1 2~1 3~3 4 5                     ! f:3: the row has 3 cells where the others have 2
          """)
  void refusesWhatIsBrokenOrUnclear(String table, String message) {
    assertThat(read(table).fault()).startsWith(message);
  }

  @Test
  void takesTheUsersWordOnColumns() {
    assertThat(Read.of("x a b 2\n", Read.columns("-", "source", "target", "etx")).graph())
        .isEqualTo("a b | a-b:0.5");
    ReadOptions named = Read.columns("source=left", "target=Right", "quality=good");
    assertThat(Read.of("id,Left,right,good\n1,2,3,1\n", named).graph()).isEqualTo("2 3 | 2-3:1");
    assertThat(Read.of("from,to\n1,2\n", named).fault()).contains("--columns");
  }

  @Test
  void splitsByNetworkId() {
    assertThat(read("networkId,from,to~north,a,b~south,a,c~north,b,c").snapshots)
        .extracting(Snapshot::networkId, snapshot -> snapshot.network().linkCount())
        .map(Object::toString)
        .containsExactly("(\"north\", 2)", "(\"south\", 1)");
  }

  private static Read read(String table) {
    return Read.of(table.replace('~', '\n') + "\n");
  }
}
