package io.backbone.internal.report;

import static io.backbone.internal.report.JsonOutput.field;

import com.fasterxml.jackson.core.JsonGenerator;
import io.backbone.internal.result.Coverage;
import io.backbone.internal.result.Proof;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The fields {@code proof} and {@code coverage} of a certification. */
final class ProofJson {
  private ProofJson() {}

  static void write(JsonGenerator json, @Nullable Proof proof) throws IOException {
    if (proof == null) {
      json.writeNullField("proof");
      return;
    }
    json.writeObjectFieldStart("proof");
    JsonOutput.number(json, "bound", proof.bound());
    json.writeNumberField("scale", proof.scale());
    field(json, "prices", proof.prices());
    json.writeArrayFieldStart("cuts");
    for (Proof.Cut cut : proof.cuts()) {
      json.writeStartObject();
      field(json, "nodes", cut.nodes());
      field(json, "cuts", cut.cuts());
      field(json, "caps", cut.caps());
      json.writeNumberField("divisor", cut.divisor());
      endWithPrice(json, cut.price());
    }
    json.writeEndArray();
    writeTree(json, proof.tree());
    if (!proof.separators().isEmpty()) {
      json.writeArrayFieldStart("separators");
      for (Proof.Separator separator : proof.separators()) {
        json.writeStartObject();
        json.writeStringField("node", separator.node());
        field(json, "nodes", separator.nodes());
        endWithPrice(json, separator.price());
      }
      json.writeEndArray();
    }
    if (!proof.crowds().isEmpty()) {
      json.writeArrayFieldStart("crowds");
      for (Proof.Crowd crowd : proof.crowds()) {
        json.writeStartObject();
        field(json, "nodes", crowd.nodes());
        endWithPrice(json, crowd.price());
      }
      json.writeEndArray();
    }
    json.writeEndObject();
  }

  static void write(JsonGenerator json, @Nullable Coverage coverage) throws IOException {
    if (coverage == null) {
      json.writeNullField("coverage");
      return;
    }
    json.writeObjectFieldStart("coverage");
    json.writeNumberField("covered", coverage.covered());
    json.writeNumberField("upperBound", coverage.upperBound());
    json.writeNumberField("checkedBound", coverage.checkedBound());
    if (coverage.additions() > 0) {
      json.writeNumberField("additions", coverage.additions());
    }
    json.writeNumberField("scale", coverage.scale());
    field(json, "prices", coverage.prices());
    write(json, coverage.proof());
    json.writeEndObject();
  }

  private static void writeTree(JsonGenerator json, Proof.@Nullable Tree tree) throws IOException {
    if (tree == null) {
      json.writeNullField("tree");
      return;
    }
    json.writeObjectFieldStart("tree");
    field(json, "anchors", tree.anchors());
    json.writeArrayFieldStart("entries");
    for (Proof.Entry entry : tree.entries()) {
      json.writeStartObject();
      field(json, "nodes", entry.nodes());
      endWithPrice(json, entry.price());
    }
    json.writeEndArray();
    json.writeArrayFieldStart("links");
    for (Proof.TreeLink link : tree.links()) {
      json.writeStartObject();
      json.writeStringField("member", link.member());
      json.writeStringField("other", link.other());
      endWithPrice(json, link.price());
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private static void endWithPrice(JsonGenerator json, long price) throws IOException {
    json.writeNumberField("price", price);
    json.writeEndObject();
  }
}
