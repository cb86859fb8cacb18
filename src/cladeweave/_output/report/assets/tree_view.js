// Which nodes are shown. Each hangs from its nearest shown ancestor, whose other species share a row: its rest.
const UNFOLDED_ROWS = 16, UNFOLDED_WHOLE = 40, LEAST_CONTEXT = 10;

class TreeView {
  constructor(model) {
    this.model = model;
    this.shown = new Uint8Array(model.count);
  }

  show(nodes) {
    for (const node of nodes) this.shown[node] = 1;
  }

  open(top) {
    const { model } = this;
    this.top = top;
    this.shown.fill(0);
    this.show(overviewNodes(model, top, model.size[top] <= WHOLE_UP_TO ? WHOLE_UP_TO : OVERVIEW_ROWS));
  }

  // The largest clade around a node that has at most so many species, or else the smallest that gives some context.
  around(node, species) {
    const { parent, size } = this.model;
    let top = Math.max(parent[node], 0);
    while (top > 0 && (size[parent[top]] <= species || size[top] < LEAST_CONTEXT)) top = parent[top];
    return top;
  }

  canUnfold({ kind, node, spans }) {
    if (kind === "rest") return spans.some(([low, high]) => high > Math.max(low, node + 1));
    return kind === "folded" && this.model.end[node] > node + 1;
  }

  toggle(branch) {
    const { model } = this, { kind, node, spans } = branch;
    if (kind === "open") this.shown.fill(0, node + 1, model.end[node]);
    else if (kind === "folded") this.show(overviewNodes(model, node, branch.size <= UNFOLDED_WHOLE ? UNFOLDED_WHOLE : UNFOLDED_ROWS));
    else if (kind === "rest") {
      const lineages = [];
      for (const [low, high] of spans) {
        for (let next = low; next < high; ) {
          const isLineage = model.end[next] <= high;
          if (isLineage) lineages.push(next);
          next = isLineage ? model.end[next] : next + 1;
        }
      }
      const largest = lineages.sort((a, b) => model.size[b] - model.size[a]).slice(0, UNFOLDED_ROWS);
      this.show(largest.flatMap((lineage) => [lineage, model.parent[lineage]]));
    }
  }

  // In the order of drawing, each parent before its children. Smaller children come first.
  branches() {
    const { size, end, parent, firstLeaf } = this.model, result = [], waiting = [[this.top, null]];
    while (waiting.length) {
      const [node, above] = waiting.pop(), children = [], spans = [], leaves = [];
      let rest = size[node], low = node, leaf = firstLeaf[node];
      for (let next = node + 1; next < end[node]; next = this.shown[next] ? end[next] : next + 1) {
        if (!this.shown[next]) continue;
        children.push(next);
        if (low < next) spans.push([low, next]);
        rest -= size[next];
        low = end[next];
        leaves.push([leaf, firstLeaf[next]]);
        leaf = firstLeaf[next] + size[next];
      }
      leaves.push([leaf, firstLeaf[node] + size[node]]);
      if (low < end[node]) spans.push([low, end[node]]);
      const kind = children.length ? "open" : size[node] > 1 ? "folded" : "species";
      const branch = { node, above, kind, size: size[node], spans, leaves, key: 2 * node };
      result.push(branch);
      if (kind === "open" && rest) {
        const lone = spans.map(([a, b]) => [Math.max(a, node + 1), b]).find(([a, b]) => end[a] <= b && size[a] === rest)?.[0];
        if (parent[lone] === node) {
          this.shown[lone] = 1;
          children.push(lone);
        } else result.push({ node, above: branch, kind: "rest", size: rest, spans, leaves, key: 2 * node + 1 });
      }
      const isBySize = node > 0 || !OUTLINE.joins_components;
      children.sort((a, b) => (isBySize && size[b] - size[a]) || b - a);
      for (const child of children) waiting.push([child, branch]);
    }
    return result;
  }

  // The name, and whether it is set in italics.
  nameOf(branch) {
    const own = branch.kind === "rest" ? "" : this.model.name(branch.node);
    if (own || branch.kind === "open") return [own, branch.kind === "species"];
    return (branch.groupName ??= groupName(this.model, branch.spans, branch.size));
  }
}
