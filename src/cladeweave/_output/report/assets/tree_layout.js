// Where the shown branches lie. A row ends at `end`, and a node's children span `firstY` to `lastY`.
const GAP = 6, AXIS = 22, LEAST_STEP = 3, DEEP_STEP = 10, MEASURED_ROWS = 400, LONGEST_LABEL = 330;

class TreeLayout {
  // With `wholeNames`, the layout grows wider than `available` rather than cut a name.
  constructor(view, available, shape, wholeNames = false) {
    const { model } = view, branches = view.branches(), rows = branches.filter(({ kind }) => kind !== "open");
    const hasLengths = model.depth && shape === "lengths";
    Object.assign(this, { view, branches, rows, top: MARGIN + (hasLengths ? AXIS : 0) });
    this.largest = rows.reduce((most, { size }) => Math.max(most, size), 1);
    this.height = this.top + ROW * rows.length + MARGIN;
    rows.forEach((row, i) => Object.assign(row, { y: this.top + ROW * (i + 0.5), level: row.kind === "species" ? 0 : WEDGE_LEVELS }));
    for (let i = branches.length - 1; i >= 0; i--) {
      const branch = branches[i], { above } = branch;
      branch.y ??= (branch.firstY + branch.lastY) / 2;
      if (!above) continue;
      above.firstY = branch.y;
      above.lastY ??= branch.y;
      above.level = Math.max(above.level ?? 0, branch.level + 1);
    }
    const isMeasured = wholeNames || rows.length <= MEASURED_ROWS;
    const longest = isMeasured ? rows.reduce((most, row) => Math.max(most, textWidth(this.label(row).join(""), FONT)), 0) : LONGEST_LABEL;
    this.labelWidth = Math.min(longest + 4, LONGEST_LABEL, 0.48 * available);
    this.treeWidth = Math.max(available - LEFT - GAP - this.labelWidth - MARGIN, 60);
    if (wholeNames) this.labelWidth = longest + 4 + 2 * PIE;
    if (!(hasLengths && this.placeToScale())) this.placeByLevel();
    this.width = Math.floor(LEFT + this.treeWidth + GAP + this.labelWidth + MARGIN);
  }

  // The name of a row, and its number of species.
  label(row) {
    return [this.view.nameOf(row)[0], row.kind === "species" ? (row.node in this.view.model.data.placedBy ? "*" : "") : ` (${number(row.size)})`];
  }

  placeToScale() {
    const { depth, reach } = this.view.model;
    this.nearest = this.farthest = depth[this.view.top];
    for (const row of this.rows) {
      row.reach = 0;
      for (const [low, high] of row.spans) for (let node = low; node < high; node++) row.reach = Math.max(row.reach, reach[node]);
      this.farthest = Math.max(this.farthest, row.reach);
    }
    this.isToScale = this.farthest > this.nearest;
    // The axis holds every range of ages, which may reach beyond the first node.
    for (const { node, kind } of OUTLINE.axis === "age" ? this.branches : []) {
      const [, lowest, highest] = this.view.model.estimate(node);
      if (kind === "rest" || !(lowest < highest)) continue;
      this.nearest = Math.min(this.nearest, OUTLINE.root_age - highest);
      this.farthest = Math.max(this.farthest, OUTLINE.root_age - lowest);
    }
    for (const branch of this.branches) Object.assign(branch, { x: this.at(depth[branch.node]), end: this.at(branch.reach ?? 0) });
    return this.isToScale;
  }

  at(depth) {
    return LEFT + this.treeWidth * Math.min(Math.max((depth - this.nearest) / (this.farthest - this.nearest), 0), 1);
  }

  // Tips line up if the tree fits. If not, they stay near their branches, where they can be seen.
  placeByLevel() {
    const levels = Math.max(this.branches[0].level, 1), fits = LEAST_STEP * levels <= this.treeWidth;
    this.treeWidth = fits ? Math.min(this.treeWidth, 1.5 * STEP * Math.max(levels, 3)) : DEEP_STEP * levels;
    for (const branch of this.branches) {
      branch.x = fits ? LEFT + this.treeWidth * (1 - branch.level / levels) : (branch.above?.x ?? LEFT - DEEP_STEP) + DEEP_STEP;
      branch.end = fits ? LEFT + this.treeWidth : branch.x + DEEP_STEP * branch.level;
    }
  }

  // Round values along the axis, each with its place.
  ticks() {
    const isDated = OUTLINE.axis === "age", depthOf = (value) => (isDated ? OUTLINE.root_age - value : value);
    const [low, high] = [this.nearest, this.farthest].map(depthOf).sort((a, b) => a - b);
    if (high - low <= 1e-9 * Math.abs(high)) return [];
    const most = Math.max(3, Math.min(7, this.treeWidth / 50)), unit = 10 ** Math.floor(Math.log10((high - low) / most));
    const step = unit * [1, 2, 5, 10].find((factor) => (high - low) / (unit * factor) <= most * (1 + 1e-9)), result = [];
    for (let i = Math.ceil(low / step - 1e-6); i <= high / step + 1e-6; i++) result.push([i * step + 0, this.at(depthOf(i * step))]);
    return result;
  }
}
