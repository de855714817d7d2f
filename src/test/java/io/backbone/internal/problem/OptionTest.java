package io.backbone.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backbone.Options;
import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.avro.SnapshotOptions;
import io.backbone.internal.message.InputException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

/** Holds what cannot loop over the table of options, the schemas and the Java API, to it. */
class OptionTest {
  private static final Map<Class<?>, Schema.Type> AVRO_TYPES =
      Map.of(
          Boolean.class,
          Schema.Type.BOOLEAN,
          Integer.class,
          Schema.Type.INT,
          Long.class,
          Schema.Type.LONG,
          Double.class,
          Schema.Type.DOUBLE);

  @Test
  void resultsRecordEveryOptionWithItsTypeAndDefault() {
    for (Schema record : List.of(Certification.getClassSchema(), DominatingSet.getClassSchema())) {
      Schema settings = record.getField("settings").schema();
      assertThat(settings.getFields()).map(Schema.Field::name).isEqualTo(keys(Option.all()));
      for (Option<?> option : Option.all()) {
        Schema.Field field = settings.getField(option.key());
        // A record with no such field is of a release that held nothing back.
        Object usual =
            option == Option.MAX_LINK_LOSS ? (Object) 1.0 : option.plain(option.defaultValue());
        Schema type = usual == null ? field.schema().getTypes().get(1) : field.schema();
        assertThat(type.getType()).as(option.key()).isEqualTo(avroType(option));
        assertThat(field.defaultVal())
            .as(option.key())
            .isEqualTo(usual == null ? Schema.NULL_VALUE : usual);
      }
    }
  }

  @Test
  void snapshotsCarryExactlyTheOptionsThatTheyMaySet() {
    Schema options = SnapshotOptions.getClassSchema();
    List<Option<?>> allowed = Option.having(Option.Trait.PER_SNAPSHOT);
    assertThat(options.getFields()).map(Schema.Field::name).isEqualTo(keys(allowed));
    for (Option<?> option : allowed) {
      assertThat(option.type()).isIn(Boolean.class, Integer.class, Double.class);
      assertThat(options.getField(option.key()).schema().getTypes())
          .map(Schema::getType)
          .containsExactly(Schema.Type.NULL, avroType(option));
    }
  }

  @Test
  void theJavaApiHasEveryOptionThatDecidesTheSet() {
    List<String> methods =
        List.of(Options.class.getMethods()).stream().map(Method::getName).toList();
    for (Option<?> option : Option.all()) {
      if (option.has(Option.Trait.SHAPES_SET) || option.has(Option.Trait.RULE)) {
        assertThat(methods).as(option.key()).anyMatch(("with" + option.key())::equalsIgnoreCase);
      }
    }
  }

  @Test
  void plainValuesAreReadBack() {
    Settings paper =
        Settings.DEFAULT.with(Option.PIPELINE, PipelineKind.PAPER).with(Option.SEED, 7L);
    assertThat(Settings.DEFAULT.with(option -> option.plain(paper.get(option))))
        .isEqualTo(paper)
        .isNotEqualTo(Settings.DEFAULT);
  }

  @Test
  void aValueOutOfRangeNamesItsOption() {
    assertThatThrownBy(() -> Overrides.NONE.with(Option.MIN_QUALITY, Double.NaN))
        .isInstanceOf(InputException.class)
        .hasMessage("min-quality must be from 0 to 1, not NaN");
  }

  private static List<String> keys(List<Option<?>> options) {
    return options.stream().map(Option::key).toList();
  }

  private static Schema.Type avroType(Option<?> option) {
    return AVRO_TYPES.getOrDefault(option.type(), Schema.Type.STRING);
  }
}
