package io.backbone.internal.report;

import io.backbone.internal.explain.MemberExplanation;
import io.backbone.internal.message.Numbers;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.rules.model.Row;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Each result in words, with its lists of nodes. */
record TextReport(PrintWriter out) implements Report {
  @Override
  public void add(Row row) {
    SolveResult result = row.result();
    NodeNames names = new NodeNames(row.network());
    out.println(ResultText.line(result));
    if (Plan.isAskedOf(row.network())) {
      printPlan(Plan.of(row.network(), result), names);
      print("members with no link", result.isolatedMembers(), names);
    } else {
      printSet(result, names);
    }
    print("uncovered", result.uncovered(), names);
    print("left out", result.leftOut(), names);
    print("below redundancy", result.belowRedundancy(), names);
    print("single points of failure", result.singlePointsOfFailure(), names);
    if (result.assignments() != null) {
      printAssignments(result.dominatingSet(), result.assignments(), names);
    }
    if (result.backups() != null) {
      result
          .backups()
          .forEach((node, more) -> print(names.of(node) + " falls back on", more, names));
    }
    ResultText.remarks(result.provenance()).forEach(remark -> out.println("  " + remark));
    if (row.explanation() != null) {
      row.explanation().forEach((member, why) -> printExplanation(member, why, names));
    }
    if (row.greedyCost() != null) {
      out.println("  greedy baseline: " + Numbers.readable(row.greedyCost()));
    }
  }

  private void printSet(SolveResult result, NodeNames names) {
    print("backbone", result.dominatingSet(), names);
    print("members with no link", result.isolatedMembers(), names);
    if (!result.added().equals(result.dominatingSet())) {
      print("added", result.added(), names);
    }
    print("removed", result.removed(), names);
  }

  private void printPlan(Plan plan, NodeNames names) {
    for (Plan.Action action : Plan.Action.values()) {
      List<Plan.Step> steps =
          plan.steps().stream().filter(step -> step.action() == action).toList();
      if (!steps.isEmpty()) {
        out.println("  " + action.label() + " " + steps.size() + ":");
      }
      steps.forEach(step -> out.println("    " + describe(step, names)));
    }
  }

  private static String describe(Plan.Step step, NodeNames names) {
    String node = names.of(step.id());
    if (step.x() != null) {
      node += " at x " + CsvReport.number(step.x()) + ", y " + CsvReport.number(step.y());
    }
    if (step.action() != Plan.Action.INSTALL) {
      return node;
    }
    return step.serves().isEmpty()
        ? node + " serves no more by itself"
        : "%s serves %d more: %s".formatted(node, step.serves().size(), names.of(step.serves()));
  }

  private void printAssignments(
      List<String> members, Map<String, String> servers, NodeNames names) {
    Map<String, List<String>> served = new LinkedHashMap<>();
    members.forEach(member -> served.put(member, new ArrayList<>()));
    servers.forEach(
        (node, member) -> {
          if (!node.equals(member)) {
            served.computeIfAbsent(member, unused -> new ArrayList<>()).add(node);
          }
        });
    served.forEach((member, nodes) -> print(names.of(member) + " serves", nodes, names));
  }

  private void printExplanation(String member, MemberExplanation why, NodeNames names) {
    out.println(
        "  if %s fails, it strands %s; %s"
            .formatted(
                names.of(member),
                why.strands().isEmpty() ? "no other node" : names.of(why.strands()),
                !why.needed()
                    ? "the set can do without it"
                    : why.replacements().isEmpty()
                        ? "no single node takes its place"
                        : "its place could be taken by " + names.of(why.replacements())));
  }

  private void print(String label, List<String> ids, NodeNames names) {
    if (!ids.isEmpty()) {
      out.println("  " + label + ": " + names.of(ids));
    }
  }
}
