// SVG for any window onto a layout, with the marks of the figure's style.py.
const path = (d, attributes) => svgElement("path", { d, ...attributes });
const LIT = "#fdf1a7";
const SUPPORT = {
  trees(model, node) {
    const counts = `${model.value(node, "decisive")}/${model.value(node, "against")}`;
    return counts === "0/0" ? "" : counts;
  },
  posterior: (model, node, q = model.quartetSupport(node)) => q && probability(q.posterior),
  quartets: (model, node, q = model.quartetSupport(node)) => q && [q.q1, q.q2, q.q3].map((share) => Math.round(100 * share)).join("/"),
  units: (model, node, q = model.quartetSupport(node)) => q && q.length.toFixed(2),
  none: () => "",
};

function pie(x, y, shares, radius) {
  const total = shares.reduce((sum, share) => sum + share), circle = (style) => svgElement("circle", { cx: x, cy: y, r: radius, ...style });
  if (shares[0] === total) return total ? [circle({ fill: SHARES[0] })] : [];
  const rim = (count) => `${x + radius * Math.sin((2 * Math.PI * count) / total)} ${y - radius * Math.cos((2 * Math.PI * count) / total)}`;
  let before = 0;
  const slices = shares.flatMap((share, i) => {
    if (!share || share === total) return share ? [circle({ fill: SHARES[i] })] : [];
    const d = `M${x} ${y}L${rim(before)}A${radius} ${radius} 0 ${+(2 * share > total)} 1 ${rim((before += share))}z`;
    return [path(d, { fill: SHARES[i] })];
  });
  return [...slices, circle({ fill: "none", stroke: FAINT, "stroke-width": 0.5 })];
}

class TreeDrawing {
  // `window` has left, top, right and bottom. `numbers` is a key of SUPPORT.
  constructor(layout, window, numbers) {
    Object.assign(this, { layout, window, model: layout.view.model, taken: [], inView: [] });
    this.element = svgElement("g", { "font-family": FAMILY, "font-size": FONT, fill: INK });
    for (const name of ["back", "lines", "marks", "words"]) this.element.append((this[name] = svgElement("g", {})));
    for (const branch of layout.branches) {
      if ((branch.above?.x ?? 0) > window.right) continue;
      if (branch.kind === "open" && branch.x >= window.left) this.spine(branch);
      if (branch.y >= window.top - ROW && branch.y <= window.bottom + ROW) this.inView.push(branch);
    }
    for (const branch of this.inView) {
      this.line(branch);
      if (branch.kind !== "rest") this.node(branch);
      if (branch.kind !== "open") this.row(branch);
    }
    const bySize = [...this.inView].sort((a, b) => b.size - a.size);
    for (const branch of bySize) if (branch.kind === "open") this.taxon(branch);
    // Numbers that give cause for doubt have the first claim to room.
    const doubt = ([branch, text]) => 2 * (text !== "1") + (this.model.value(branch.node, "standing") === CONTESTED);
    const texts = bySize.filter((branch) => this.isClade(branch)).map((branch) => [branch, SUPPORT[numbers](this.model, branch.node)]);
    for (const [branch, text] of texts.sort((a, b) => doubt(b) - doubt(a))) {
      const place = text && this.beside(branch, textWidth(text, SMALL_FONT));
      if (place) this.words.append(svgElement("text", { ...place, "font-size": SMALL_FONT, fill: FAINT }, text));
    }
    if (layout.isToScale) this.axis();
  }

  isClade({ kind, node }) {
    return node > 0 && (kind === "open" || kind === "folded");
  }

  radius(branch) {
    const hasPie = this.isClade(branch) && this.model.shares(branch.node).slice(1).some(Boolean);
    return !hasPie ? DOT : this.layout.treeWidth < 250 ? 0.75 * PIE : PIE;
  }

  spine({ node, x, firstY, lastY }) {
    const top = Math.max(firstY, this.window.top), bottom = Math.min(lastY, this.window.bottom);
    if (top > bottom) return;
    this.lines.append(path(`M${x} ${top}V${bottom}`, { stroke: INK, "stroke-dasharray": node === 0 && OUTLINE.joins_components ? DOTTED : null }));
    this.taken.push([x - 0.5, top, x + 0.5, bottom]);
  }

  line(branch) {
    const { model } = this, { node, x, y } = branch, start = branch.above?.x ?? x - 10, isClade = this.isClade(branch);
    if (branch.key === 0 && (OUTLINE.root_is_arbitrary || OUTLINE.joins_components)) return;
    const [stroke, width] = branch.kind === "rest" ? [FAINT, 1] : STANDING_LINES[isClade ? model.value(node, "standing") : FIRM];
    const isUnforced = isClade && OUTLINE.marks_unforced && model.value(node, "forced") === 0;
    const dashes = branch.kind === "rest" ? DOTTED : isUnforced ? DASHED : null;
    this.lines.append(path(`M${start} ${y}H${x}`, { stroke, "stroke-width": width, "stroke-dasharray": dashes }));
    this.taken.push([start, y - 0.5, x, y + 0.5]);
  }

  node(branch) {
    const { model, layout } = this, { node, x, y } = branch, radius = this.radius(branch);
    if (layout.isToScale) {
      const [, lowest, highest] = model.estimate(node), at = (age) => layout.at(OUTLINE.root_age - age), r = 1.45 * radius + 1;
      if (OUTLINE.axis === "age" && lowest < highest) this.back.append(path(`M${at(highest)} ${y}H${at(lowest)}`, { stroke: RANGE, "stroke-width": 7 }));
      if (node > 0 && NOT_MEASURED.includes(model.data.lengths.basis[node])) {
        this.marks.append(path(`M${x - r} ${y}L${x} ${y - r}L${x + r} ${y}L${x} ${y + r}z`, { fill: "#fff", stroke: INK, "stroke-width": 0.9 }));
      }
    }
    if (!this.isClade(branch)) return;
    this.marks.append(...pie(x, y, model.shares(node), radius));
    this.taken.push([x - radius, y - radius, x + radius, y + radius]);
  }

  row(branch) {
    const { layout } = this, { x, y, kind } = branch, isRest = kind === "rest";
    const end = kind === "species" ? branch.end : Math.max(branch.end, x + 2 * PIE), half = 3.5 + 4.5 * Math.sqrt(branch.size / layout.largest);
    if (kind !== "species") {
      const style = { stroke: FAINT, "stroke-width": 0.8, fill: isRest ? "#fff" : WASH, "stroke-dasharray": isRest ? DOTTED : null };
      this.lines.append(path(`M${x} ${y}L${end} ${y - half}v${2 * half}z`, style));
    }
    const [name, count] = layout.label(branch), room = layout.width - end - GAP - 2, letters = [...name].slice(0, 200);
    let shown = name;
    while (letters.length > 1 && textWidth(shown + count, FONT) > room) {
      letters.pop();
      shown = `${letters.join("").replace(/[, …]+$/, "")}…`;
    }
    const style = { "font-style": layout.view.nameOf(branch)[1] ? "italic" : null, fill: isRest ? FAINT : null };
    const label = svgElement("text", { class: "row", x: end + GAP, y: y + 4, ...style }, shown);
    if (count) label.append(svgElement("tspan", { "font-style": "normal", fill: FAINT }, count));
    this.words.append(label);
    branch.right = end + GAP + textWidth(shown + count, FONT);
    this.taken.push([x, y - 5, branch.right, y + 5]);
  }

  // Beside its branch if there is room, and else after its node.
  taxon(branch) {
    const name = this.model.name(branch.node), { y } = branch, left = branch.x + this.radius(branch) + 2;
    if (!name) return;
    const width = textWidth(name, SMALL_FONT + 1, "bold");
    const place = this.beside(branch, width) ?? (this.claim([left, y - 4, left + width, y + 4]) && { x: left, y: y + 3.5 });
    if (place) this.words.append(svgElement("text", { ...place, "font-size": SMALL_FONT + 1, "font-weight": "bold" }, name));
  }

  beside(branch, width) {
    const right = branch.x - this.radius(branch) - 1;
    const middle = [branch.y - 6, branch.y + 6].find((y) => this.claim([right - width, y - 3.5, right, y + 3.5]));
    return middle && { x: right, y: middle + 3.2, "text-anchor": "end" };
  }

  // Takes the space, if it is free.
  claim(box) {
    const overlaps = ([left, top, right, bottom]) => box[0] < right && left < box[2] && box[1] < bottom && top < box[3];
    return box[0] >= 0 && box[2] <= this.layout.width && !this.taken.some(overlaps) && this.taken.push(box) > 0;
  }

  // It stays at the top of the window.
  axis() {
    const { layout, window } = this, y = window.top + AXIS + 4, axis = svgElement("g", { "font-size": 10, id: "page-axis" });
    axis.append(svgElement("rect", { y: window.top, width: layout.width, height: AXIS + 4, fill: "#fff" }));
    axis.append(path(`M${LEFT} ${y}h${layout.treeWidth}`, { stroke: FAINT }));
    for (const [value, x] of layout.ticks()) {
      this.back.prepend(path(`M${x} ${y}V${window.bottom - MARGIN}`, { stroke: WASH, "stroke-width": 0.7 }));
      axis.append(path(`M${x} ${y}v-4`, { stroke: FAINT }));
      axis.append(svgElement("text", { x, y: y - 8, "text-anchor": "middle" }, value.toLocaleString("en", { maximumSignificantDigits: 10 })));
    }
    const unit = layout.labelWidth > 160 ? ", in the input's units" : "";
    axis.append(svgElement("text", { x: LEFT + layout.treeWidth + 20, y: y - 8, fill: FAINT }, OUTLINE.axis + unit));
    this.element.append(axis);
  }

  // Areas to click, the selected one lit.
  addTargets(selected) {
    const targets = svgElement("g", { "fill-opacity": 0 }), nodes = [];
    for (const branch of this.inView) {
      const { x, y, key } = branch, left = Math.min(branch.above?.x ?? x, x - 10), right = branch.right ?? x;
      const box = { x: left, y: y - 8, width: right - left + PIE + 2, height: 16, rx: 4 };
      targets.append(svgElement("rect", { ...box, "data-key": key }));
      if (branch.kind === "open") nodes.push(svgElement("circle", { cx: x, cy: y, r: PIE + 1, "data-key": key }));
      if (branch !== selected) continue;
      this.back.append(svgElement("rect", { ...box, fill: LIT }));
      if (this.isClade(branch)) this.back.append(svgElement("circle", { cx: x, cy: y, r: 2 * PIE, fill: LIT, stroke: INK }));
    }
    targets.append(...nodes);
    this.element.append(targets);
  }

  // A figure of its own, with the legend and one more line under it.
  figure(lastLine) {
    const { top, bottom } = this.window, [legend, legendHeight] = LEGENDS[+(this.layout.largest > 1)];
    const width = Math.max(this.layout.width, LEGEND_WIDTH + 2 * MARGIN), height = bottom - top + legendHeight + 2 * MARGIN;
    const svg = svgElement("svg", { width, height, viewBox: `0 ${top} ${width} ${height}` });
    const key = svgElement("g", { transform: `translate(${MARGIN} ${bottom})` });
    key.innerHTML = legend; // ours, with no names in it
    key.firstChild.append(svgElement("text", { y: legendHeight + 12, fill: FAINT }, lastLine));
    this.element.append(key);
    svg.append(svgElement("rect", { y: top, width, height, fill: "#fff" }), this.element);
    return new XMLSerializer().serializeToString(svg);
  }
}
