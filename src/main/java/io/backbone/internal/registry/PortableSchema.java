package io.backbone.internal.registry;

import org.apache.avro.Schema;

/**
 * The code generator marks each string and map with {@code avro.java.string}. A registry takes the
 * marked schema for another than the {@code .avsc} file's, and it means nothing in other languages.
 */
final class PortableSchema {
  private static final String MARK = ",\"avro.java.string\":\"String\"";

  private PortableSchema() {}

  /** The schema as its {@code .avsc} file has it. */
  static Schema of(Schema generated) {
    // Within a doc the quotes are escaped, so only real marks match. Parsing tidies what is left.
    return new Schema.Parser().parse(generated.toString().replace(MARK, ""));
  }
}
