// The tree and its evidence as flat arrays in preorder. Nothing here recurses.
function unpacked(text, Type = Float32Array) {
  return text && new Type(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
}

class TreeModel {
  constructor(data) {
    const count = data.up.length;
    Object.assign(this, { data, count, isCut: data.sizes !== null });
    this.parent = Int32Array.from(data.up, (steps, node) => node - steps);
    this.end = new Int32Array(count);
    this.size = data.sizes ? Int32Array.from(data.sizes) : new Int32Array(count);
    this.own = new Int32Array(count); // the species below a node that are below none of its children
    this.second = new Int32Array(count); // the size of its second largest child
    const largest = new Int32Array(count), below = new Int32Array(count);
    for (let node = count - 1; node >= 0; node--) {
      const above = this.parent[node];
      this.size[node] ||= below[node] || 1;
      this.own[node] = this.size[node] - below[node];
      this.end[node] ||= node + 1;
      if (above < 0) continue;
      below[above] += this.size[node];
      this.end[above] ||= this.end[node];
      this.second[above] = Math.max(this.second[above], Math.min(largest[above], this.size[node]));
      largest[above] = Math.max(largest[above], this.size[node]);
    }
    let clades = 0;
    this.entry = this.size.map((size) => (size > 1 ? clades++ : -1));
    this.instability = unpacked(data.instability);
    this.numbers = Object.fromEntries(Object.entries(data.numbers).map(([kind, texts]) => [kind, texts.split(" ")]));
    let leaves = 0;
    this.firstLeaf = data.firstLeaves ?? this.size.map((size) => (size > 1 ? leaves : leaves++));
    this.quartets = data.quartets && Object.fromEntries(Object.entries(data.quartets).map(([key, text]) => [key, unpacked(text)]));
    if (data.lengths) {
      const { depth, reach, estimates, lowest, highest } = data.lengths;
      this.depth = unpacked(depth, Float64Array) ?? new Float64Array(count);
      this.reach = unpacked(reach, Float64Array) ?? this.depth;
      this.estimates = [estimates, lowest, highest].map((text) => unpacked(text));
    }
  }

  // From a node's number in the whole tree.
  nodeOf(treeNode) {
    return this.data.treeNodes?.indexOf(treeNode) ?? treeNode;
  }

  isSpecies(node) {
    return this.size[node] === 1;
  }

  readable(name) {
    return this.data.exactNames ? name : name.replaceAll("_", " ");
  }

  // A species' or taxon's name, or "" for a clade that has none.
  name(node) {
    return this.readable((this.isSpecies(node) ? this.data.names[node] : this.data.taxa[node]) ?? "");
  }

  // A column of clades.tsv. Those that are 0 throughout are left out of the page.
  value(node, column) {
    return this.data.clades[column]?.[this.entry[node]] ?? 0;
  }

  cladeId(node) {
    return `c${this.value(node, "number") || this.entry[node] + 1}`;
  }

  // The page has them ready and rounded where trees share a vote.
  shares(node) {
    const [decisive, rival, against, undecided] = ["decisive", "rival", "against", "undecided"].map((key) => this.value(node, key));
    return this.data.shares?.[this.entry[node]] ?? [decisive, rival, against - rival, undecided];
  }

  number(node, kind) {
    return this.numbers[kind]?.[this.entry[node]] ?? "";
  }

  slices(node, pies) {
    const q = pies === "quartets" && this.quartetSupport(node);
    return q ? [q.q1, q.q2, q.q3] : pies === "trees" ? this.shares(node) : [];
  }

  // The groups among some ranges of species, in order, each with its number of them.
  groups(ranges, colours) {
    const ofLeaf = this.data.colours[colours], counts = [];
    for (const [low, high] of ofLeaf ? ranges : []) {
      for (let leaf = low; leaf < high; leaf++) if (ofLeaf[leaf] >= 0) counts[ofLeaf[leaf]] = (counts[ofLeaf[leaf]] ?? 0) + 1;
    }
    return Object.entries(counts);
  }

  // The sum of `weigh` over a column, for the clades before this one.
  offset(node, column, weigh) {
    return (this.data.clades[column] ?? []).slice(0, this.entry[node]).reduce((sum, value) => sum + weigh(value), 0);
  }

  // `side` is "held" or "against". Long lists are cut.
  trees(node, side) {
    const { trees, limit } = this.data.lists[side], cut = (count) => Math.min(count, limit);
    const first = this.offset(node, side, cut);
    return trees.slice(first, first + cut(this.value(node, side))).map((tree) => this.data.treeIds[tree]);
  }

  // A tree that holds the rival, and three species that show how.
  rival(node) {
    const { tree, triplet, names } = this.data.rivals, place = this.offset(node, "rival", Math.sign);
    return [this.data.treeIds[tree[place]], ...triplet.map((column) => this.readable(names[column[place]]))];
  }

  quartetSupport(node) {
    const at = (key) => this.quartets[key]?.[this.entry[node]] ?? 0;
    if (!this.quartets || Number.isNaN(at("q1"))) return null;
    return Object.fromEntries(Object.keys(this.quartets).map((key) => [key, at(key)]));
  }

  // A node's age or length, and the range that the input gives for it.
  estimate(node) {
    return this.estimates.map((values) => values?.[node] ?? 0);
  }

  // Nodes whose name holds the text, or whose id it is; whole-name matches come first.
  search(text) {
    const wanted = simplified(text), whole = [], partial = [];
    for (let node = 0; wanted && node < this.count; node++) {
      const names = [this.data.names[node], this.data.taxa[node]].filter(Boolean).map(simplified);
      if (names.includes(wanted) || (!this.isSpecies(node) && this.cladeId(node) === wanted)) whole.push(node);
      else if (names.some((name) => name.includes(wanted))) partial.push(node);
    }
    return whole.concat(partial);
  }
}
