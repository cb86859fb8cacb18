// Where the shown branches lie, by the rules of the figure's layout.py.
const AXIS = 22, TIGHTEST_STEP = 3, DEEP_STEP = 10, LONGEST_LABEL = 360, ARRANGED_ROWS = 2500;

class TreeLayout {
  // It fits the `available` width, or without one is as wide as the figure. With `wholeNames`, it grows rather than cut a name.
  constructor(view, shape, available, wholeNames = !available) {
    const { model } = view, branches = view.branches(), rows = branches.filter(({ kind }) => kind !== "open");
    Object.assign(this, { view, branches, rows, available });
    this.largest = rows.reduce((most, { size }) => Math.max(most, size), 1);
    for (const row of rows) {
      const [name, isItalic] = view.nameOf(row), isSpecies = row.kind === "species";
      row.shown = row.name = name + (isSpecies && row.node in model.data.placedBy ? "*" : "");
      Object.assign(row, { isItalic, count: isSpecies ? "" : ` (${number(row.size)})`, level: isSpecies ? 0 : WEDGE_LEVELS });
      row.half = 3.5 + 4.5 * Math.sqrt(row.size / this.largest);
    }
    for (const branch of branches) if (branch.above) (branch.above.below ??= []).push(branch);
    for (let i = branches.length - 1; i > 0; i--) branches[i].above.level = Math.max(branches[i].above.level ?? 0, branches[i].level + 1);

    const widthOf = ({ shown, count }) => textWidth(shown + count, FONT);
    this.treeWidth = rows.length > FEW_ROWS ? WIDEST : (WIDEST * 2) / 3;
    if (available) {
      const longest = rows.reduce((most, row) => Math.max(most, widthOf(row)), 0);
      const labelWidth = Math.min(longest, LONGEST_LABEL, Math.max(0.52 * available, 120));
      this.treeWidth = Math.max(available - LEFT - GAP - labelWidth - MARGIN, 60);
      if (!wholeNames && labelWidth < longest) shorten(rows, labelWidth);
    }
    if (!(model.depth && shape === "lengths" && this.placeToScale())) this.placeByLevel();
    for (const branch of branches) {
      const { kind, x } = branch;
      branch.start = branch.above?.x ?? x - 10;
      branch.end = kind === "open" ? x : Math.max(branch.end, kind === "species" ? x : x + 2 * PIE);
    }
    this.right = rows.reduce((most, row) => Math.max(most, (row.right = row.end + GAP + widthOf(row))), 0);
    this.top = MARGIN + (this.isToScale && available ? AXIS : 0);
    this.placeRows(new Map());
  }

  // A node with a gap lies between the rows of two of its children. A folded one has its gap above it.
  placeRows(gaps) {
    const { branches } = this, pitch = this.view.model.size[0] <= FEW_ROWS ? 1.5 * ROW : ROW;
    this.bottom = this.top;
    for (const branch of branches) {
      const { above } = branch;
      if (gaps.has(above) && branch === above.below[above.below.length >> 1]) {
        above.y = this.bottom + gaps.get(above) / 2;
        this.bottom += gaps.get(above);
      }
      if (branch.kind !== "open") branch.y = (this.bottom += (gaps.get(branch) ?? 0) + pitch) - pitch / 2;
    }
    for (let i = branches.length - 1; i >= 0; i--) {
      const branch = branches[i], { below } = branch;
      if (!below) continue;
      Object.assign(branch, { firstY: below[0].y, lastY: below.at(-1).y });
      if (!gaps.has(branch)) branch.y = (branch.firstY + branch.lastY) / 2;
    }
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
    for (const branch of this.branches) Object.assign(branch, { x: this.at(depth[branch.node]), end: this.at(branch.reach ?? this.nearest) });
    return this.isToScale;
  }

  at(depth) {
    return LEFT + this.treeWidth * (depth - this.nearest) / (this.farthest - this.nearest);
  }

  // Tips line up if the tree fits. If not, they stay near their branches, where they can be seen.
  placeByLevel() {
    const levels = Math.max(this.branches[0].level, 1), fits = !this.available || TIGHTEST_STEP * levels <= this.treeWidth;
    if (!this.available) this.treeWidth = Math.max(Math.min(STEP * levels, WIDEST), LEAST_STEP * levels, NARROWEST);
    else this.treeWidth = fits ? Math.min(this.treeWidth, 1.5 * STEP * Math.max(levels, 3)) : DEEP_STEP * levels;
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
    const step = unit * [1, 2, 5, 10].find((factor) => (high - low) / (unit * factor) <= most) || 10 * unit, result = [];
    for (let i = Math.ceil(low / step - 1e-6); i <= high / step + 1e-6; i++) result.push([i * step + 0, this.at(depthOf(i * step))]);
    return result;
  }
}
