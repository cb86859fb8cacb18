// SVG for any window onto a layout, with the marks of the figure's style.py.
const path = (d, attributes) => svgElement("path", { d, ...attributes });
const LIT = "#fdf1a7";
const percentage = (share) => (share < 100 - 1e-4 ? Math.min(share, 99).toFixed(0) : "");
const SUPPORT = {
  trees(model, node) {
    const counts = `${brief(model.value(node, "decisive"))}/${brief(model.votesAgainst(node))}`;
    return counts === "0/0" ? "" : counts;
  },
  several: (model, node, counts = SUPPORT.trees(model, node)) => (counts === "1/0" ? "" : counts),
  percent: (model, node) => percentage(model.support?.[model.entry[node]]),
  bootstrap: (model, node) => percentage(model.bootstrap?.[model.entry[node]]),
  posterior: (model, node, q = model.quartetSupport(node)) => q && q.posterior < 0.995 && probability(q.posterior),
  quartets: (model, node, q = model.quartetSupport(node)) => q && [q.q1, q.q2, q.q3].map((share) => Math.round(100 * share)).join("/"),
  units: (model, node, q = model.quartetSupport(node)) => q && q.length.toFixed(2),
  none: () => "",
};
const SLICES = {
  trees: (model, node) => model.shares(node),
  quartets: (model, node, q = model.quartetSupport(node)) => (q ? [q.q1, q.q2, q.q3] : []),
  none: () => [],
};

// A name that is too long loses its middle, or whatever it shares with one that would look the same.
function fitted(name, count, room, drawn) {
  const letters = [...name], fits = (text) => textWidth(text + count, FONT) <= room;
  if (fits(name)) return name;
  let kept = Math.min(letters.length, 200), shown;
  do shown = `${letters.slice(0, Math.ceil(--kept / 2)).join("")}…${letters.slice(letters.length - (kept >> 1)).join("")}`;
  while (kept > 1 && !fits(shown));
  const other = drawn.get(shown);
  if (other === undefined || other === name) return drawn.set(shown, name) && shown;
  const first = Math.max(0, letters.findIndex((letter, i) => letter !== [...other][i]) - (kept >> 1));
  return `…${letters.slice(first, first + kept - 1).join("")}…`;
}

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
  // `window` has left, top, right and bottom. `style` has the choices of numbers, pies and colours.
  constructor(layout, window, style) {
    Object.assign(this, { layout, window, model: layout.view.model, style, inView: [], room: new Room(layout.width), right: layout.width, shortened: new Map() });
    this.element = svgElement("g", { "font-family": FAMILY, "font-size": FONT, fill: INK });
    for (const name of ["back", "lines", "marks", "words"]) this.element.append((this[name] = svgElement("g", {})));
    for (const branch of layout.branches) {
      if ((branch.above?.x ?? 0) > window.right) continue;
      if (branch.kind === "open" && branch.x >= window.left) this.spine(branch);
      if (branch.y >= window.top - ROW && branch.y <= window.bottom + ROW) this.inView.push(branch);
    }
    // What gives cause for doubt has the first claim to room.
    const isWeak = (branch) => this.model.value(branch.node, "standing") === CONTESTED;
    const bySize = [...this.inView].sort((a, b) => b.size - a.size), clades = bySize.filter((branch) => this.isClade(branch));
    clades.sort((a, b) => isWeak(b) - isWeak(a));
    this.radii = pieRadii(clades.filter((branch) => this.slices(branch).some(Boolean)));
    for (const branch of this.inView) {
      this.line(branch);
      if (branch.kind !== "rest") this.node(branch);
      if (branch.kind !== "open") this.row(branch);
    }
    drawArrows(this);
    const isNeeded = (branch) => isWeak(branch) || TELLING_GAPS.includes(style.numbers);
    for (const branch of clades) if (isNeeded(branch)) this.number(branch, true, isWeak(branch));
    for (const branch of bySize) if (branch.kind === "open") this.taxon(branch);
    for (const branch of clades) if (!isNeeded(branch)) this.number(branch, false, false);
    if (layout.isToScale) this.axis();
  }

  isClade({ kind, node }) {
    return node > 0 && (kind === "open" || kind === "folded");
  }

  slices(branch) {
    return SLICES[this.style.pies](this.model, branch.node);
  }

  radius(branch) {
    const radius = this.radii.get(branch) ?? 0;
    return radius && this.slices(branch).slice(1).some(Boolean) ? radius : Math.min(radius, DOT);
  }

  spine({ node, x, firstY, lastY }) {
    const top = Math.max(firstY, this.window.top), bottom = Math.min(lastY, this.window.bottom);
    if (top > bottom) return;
    this.lines.append(path(`M${x} ${top}V${bottom}`, { stroke: INK, "stroke-dasharray": node === 0 && OUTLINE.joins_components ? DOTTED : null }));
    this.room.take([x - 0.5, top, x + 0.5, bottom]);
  }

  line(branch) {
    const { model } = this, { node, x, y } = branch, start = branch.above?.x ?? x - 10, isClade = this.isClade(branch);
    if (branch.key === 0 && (OUTLINE.root_is_arbitrary || OUTLINE.joins_components)) return;
    const isPlaced = node in model.data.placedBy;
    const [stroke, width] = branch.kind === "rest" || isPlaced ? [FAINT, 1] : STANDING_LINES[isClade ? model.value(node, "standing") : FIRM];
    const isUnforced = isClade && OUTLINE.marks_unforced && model.value(node, "forced") === 0;
    const dashes = branch.kind === "rest" || isPlaced ? DOTTED : isUnforced ? DASHED : null;
    this.lines.append(path(`M${start} ${y}H${x}`, { stroke, "stroke-width": width, "stroke-dasharray": dashes }));
    this.room.take([start, y - 0.5, x, y + 0.5]);
  }

  node(branch) {
    const { model, layout } = this, { node, x, y } = branch, radius = this.radius(branch);
    if (layout.isToScale) {
      const [, lowest, highest] = model.estimate(node), at = (age) => layout.at(OUTLINE.root_age - age), r = 1.45 * Math.max(radius, DOT) + 1;
      if (OUTLINE.axis === "age" && lowest < highest) this.back.append(path(`M${at(highest)} ${y}H${at(lowest)}`, { stroke: RANGE, "stroke-width": 7 }));
      if (this.isClade(branch) && NOT_MEASURED.includes(model.data.lengths.basis[node])) {
        this.marks.append(path(`M${x - r} ${y}L${x} ${y - r}L${x + r} ${y}L${x} ${y + r}z`, { fill: "#fff", stroke: INK, "stroke-width": 0.9 }));
      }
    }
    if (!radius) return;
    this.marks.append(...pie(x, y, this.slices(branch), radius));
    this.room.take([x - radius, y - radius, x + radius, y + radius]);
  }

  row(branch) {
    const { layout } = this, { x, y, kind } = branch, isRest = kind === "rest";
    const end = kind === "species" ? branch.end : Math.max(branch.end, x + 2 * PIE), half = 3.5 + 4.5 * Math.sqrt(branch.size / layout.largest);
    if (kind !== "species") {
      const style = { stroke: FAINT, "stroke-width": 0.8, fill: isRest ? "#fff" : WASH, "stroke-dasharray": isRest ? DOTTED : null };
      this.lines.append(path(`M${x} ${y}L${end} ${y - half}v${2 * half}z`, style));
    }
    const [name, count] = layout.label(branch), shown = fitted(name, count, layout.width - end - GAP - 2, this.shortened);
    const colour = PALETTE[this.model.data.colours[this.style.colours]?.[branch.node]];
    const style = { "font-style": layout.view.nameOf(branch)[1] ? "italic" : null, fill: isRest ? FAINT : colour };
    const label = svgElement("text", { class: "row", x: end + GAP, y: y + 4, ...style }, shown);
    if (count) label.append(svgElement("tspan", { "font-style": "normal", fill: FAINT }, count));
    this.words.append(label);
    branch.right = end + GAP + textWidth(shown + count, FONT);
    this.room.take([x, y - 5, branch.right, y + 5]);
  }

  // Beside its branch if there is room, and else after its node.
  taxon(branch) {
    const name = this.model.name(branch.node), { y } = branch, left = branch.x + this.radius(branch) + 2;
    if (!name) return;
    const width = textWidth(name, SMALL_FONT + 1, "bold");
    const place = this.beside(branch, width) ?? (this.room.claim([left, y - 4, left + width, y + 4]) && { x: left, y: y + 3.5 });
    if (place) this.words.append(svgElement("text", { ...place, "font-size": SMALL_FONT + 1, "font-weight": "bold" }, name));
  }

  beside(branch, width) {
    const right = branch.x - Math.max(this.radius(branch), DOT) - 1;
    const middle = [branch.y - 6, branch.y + 6].find((y) => this.room.claimLabel(right, y, width));
    return middle && { x: right, y: middle + 3.2, "text-anchor": "end" };
  }

  // One that is needed and has no room at its branch is tied to its node by a thin line.
  number(branch, isNeeded, isWeak) {
    const text = SUPPORT[this.style.numbers](this.model, branch.node), { x, y } = branch;
    if (!text) return;
    const width = textWidth(text, SMALL_FONT);
    let place = this.beside(branch, width);
    if (!place && isNeeded) {
      const [right, middle] = this.room.nearestFree(x, y, width);
      const near = right < x ? right + 0.5 : right - width - 0.5, isFar = Math.abs(near - x) > 2 * PIE || Math.abs(middle - y) > PIE;
      if (isFar) this.back.append(path(`M${x} ${y}L${near} ${middle}`, { stroke: FAINT, "stroke-width": 0.5 })); // a short one would read as a minus
      this.right = Math.max(this.right, right + 2);
      place = { x: right, y: middle + 3.2, "text-anchor": "end" };
    }
    if (place) this.words.append(svgElement("text", { ...place, class: "number", "font-size": SMALL_FONT, fill: isWeak ? DOUBT : FAINT }, text));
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
    // Beside short names there is room only for the units, if those say what is measured.
    const left = LEFT + layout.treeWidth + 20, titles = [`${OUTLINE.axis}, in ${OUTLINE.units}`, OUTLINE.units];
    const title = titles.find((words) => !words.startsWith("the ") && left + textWidth(words, 10) <= layout.width) ?? OUTLINE.axis;
    axis.append(svgElement("text", { x: left, y: y - 8, fill: FAINT }, title));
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

  // A figure of its own, with the parts of the key that `applies` chooses, and sentences under it.
  figure(applies, sentences) {
    const width = Math.max(this.right, LEGEND_WIDTH + 2 * MARGIN);
    let y = this.window.bottom;
    for (const [when, [markup, height]] of Object.entries(LEGENDS)) {
      if (!applies(when)) continue;
      const key = svgElement("g", { transform: `translate(${MARGIN} ${y})` });
      key.innerHTML = markup; // made by the figure's own writer, which escapes every name
      this.element.append(key);
      y += height - 4;
    }
    for (const words of sentences.filter(Boolean)) this.element.append(svgElement("text", { x: MARGIN, y: (y += 16), "font-size": 10.5, fill: FAINT }, words));
    const height = y + MARGIN, svg = svgElement("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
    svg.append(svgElement("rect", { width, height, fill: "#fff" }), this.element);
    return new XMLSerializer().serializeToString(svg);
  }
}
