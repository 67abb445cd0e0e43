package org.atc4j.files;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds the tree of a document from either parser's events, within limits. */
final class TreeBuilder {
  private static final int MAX_DEPTH = 20;

  /** Characters, with YAML's aliases written out and a few for each value. */
  private static final long MAX_WEIGHT = 4L * Documents.MAX_BYTES;

  private final Deque<Open> open = new ArrayDeque<>();
  private final Map<String, Anchored> anchors = new HashMap<>();
  private @Nullable Node root;
  private long weight;

  private record Anchored(Node node, long weight) {}

  /** A list, or a mapping as its keys and values in turn. */
  private record Open(
      boolean mapping, int line, @Nullable String anchor, long weightBefore, List<Node> members) {}

  void begin(boolean mapping, int line, @Nullable String anchor) {
    if (open.size() >= MAX_DEPTH) {
      throw new Fault(line, "the nesting is deeper than " + MAX_DEPTH + " levels.");
    }
    open.push(new Open(mapping, line, anchor, weight, new ArrayList<>()));
  }

  void end() {
    Open done = open.pop();
    Node node =
        done.mapping()
            ? new Node("", done.line(), null, null, fields(done.members()))
            : new Node("", done.line(), null, done.members(), null);
    add(node, 0, done.anchor(), done.weightBefore());
  }

  void scalar(@Nullable String text, int line, @Nullable String anchor) {
    add(new Node("", line, text, null, null), text == null ? 0 : text.length(), anchor, weight);
  }

  void alias(String name, int line) {
    Anchored target = anchors.get(name);
    if (target == null) {
      throw new Fault(line, "*" + name + " refers to no earlier &" + name + ".");
    }
    add(target.node(), target.weight(), null, weight);
  }

  Node root() {
    if (root == null || root.isEmpty()) {
      throw new Fault(1, "the file is empty.");
    }
    return root;
  }

  private void add(Node node, long size, @Nullable String anchor, long weightBefore) {
    weight += size + 16;
    if (weight > MAX_WEIGHT) {
      throw new Fault(node.line(), "the file holds too many values, with its aliases written out.");
    }
    if (anchor != null) {
      anchors.put(anchor, new Anchored(node, weight - weightBefore));
    }
    if (!open.isEmpty()) {
      open.element().members().add(node);
    } else if (root == null || root.isEmpty()) {
      root = node;
    } else if (!node.isEmpty()) {
      throw new Fault(node.line(), "a second document begins here. A file holds one problem.");
    }
  }

  private static Map<String, Node> fields(List<Node> members) {
    var fields = new LinkedHashMap<String, Node>();
    var merged = new ArrayList<Node>();
    for (int i = 0; i + 1 < members.size(); i += 2) {
      int line = members.get(i).line();
      String key = members.get(i).scalar();
      if (key == null) {
        throw new Fault(line, "a key must be a plain name.");
      }
      key = key.strip();
      Node value = members.get(i + 1).under(key, line);
      if (value.items() != null) {
        String name = key;
        value =
            new Node(
                key,
                line,
                null,
                value.items().stream().map(item -> item.under(name, item.line())).toList(),
                null);
      }
      if (key.equals("<<")) {
        merged.addAll(value.items() == null ? List.of(value) : value.list());
        continue;
      }
      Node earlier = fields.putIfAbsent(key, value);
      if (earlier != null) {
        throw value.fault("is given twice; the first is on line " + earlier.line() + ".");
      }
    }
    merged.forEach(
        other -> other.entries().forEach(entry -> fields.putIfAbsent(entry.key(), entry)));
    return fields;
  }
}
