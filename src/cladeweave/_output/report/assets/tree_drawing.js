// SVG for any window onto a layout, as the figure's rows.py draws it.
const path = (d, attributes) => svgElement("path", { d, ...attributes });
const LIT = "#fdf1a7";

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
  // `window` has left, top, right and bottom. A branch is drawn whole, with its marks, if its line lies in there.
  constructor(labels, window) {
    const { layout, model } = labels, isInView = (y) => window.top <= y && y < window.bottom;
    Object.assign(this, { labels, layout, model, window });
    this.element = svgElement("g", { "font-family": FAMILY, "font-size": FONT, fill: INK });
    for (const name of ["back", "lines", "marks", "words"]) this.element.append((this[name] = svgElement("g", {})));
    this.inView = layout.branches.filter(({ start, y }) => start <= window.right && isInView(y));
    for (const branch of layout.branches) if (branch.kind === "open" && window.left <= branch.x && branch.x <= window.right) this.spine(branch);
    for (const branch of this.inView) {
      const side = (box) => (box[0] < branch.x ? "end" : "start"), taxon = labels.taxa.get(branch), support = labels.numbers.get(branch);
      this.line(branch);
      if (branch.kind !== "rest") this.node(branch);
      if (branch.kind !== "open") this.row(branch);
      if (taxon) this.label(model.name(branch.node), taxon, side(taxon), { "font-size": TAXON_FONT, "font-weight": "bold" });
      if (support) this.label(labels.number(branch), support, side(support), { class: "number", fill: labels.isWeak(branch) ? DOUBT : FAINT });
    }
    for (const curve of labels.arrows) {
      this.marks.append(...arrow(curve));
      if (isInView(curve.box[3] - HALF_HEIGHT)) this.label(curve.label, curve.box, "middle", { "font-weight": "bold", fill: FLOW });
    }
  }

  spine({ node, x, firstY, lastY }) {
    const top = Math.max(firstY, this.window.top), bottom = Math.min(lastY, this.window.bottom);
    if (top <= bottom) this.lines.append(path(`M${x} ${top}V${bottom}`, { stroke: INK, "stroke-dasharray": node === 0 && OUTLINE.joins_components ? DOTTED : null }));
  }

  line(branch) {
    const { model } = this, { node, start, x, y } = branch, isDotted = branch.kind === "rest" || node in model.data.placedBy;
    if (branch.key === 0 && (OUTLINE.root_is_arbitrary || OUTLINE.joins_components)) return;
    const [stroke, width] = STANDING_LINES[isClade(branch) ? model.value(node, "standing") : FIRM];
    const isUnforced = isClade(branch) && OUTLINE.marks_unforced && model.value(node, "forced") === 0;
    const dashes = isDotted ? DOTTED : isUnforced ? DASHED : null;
    this.lines.append(path(`M${start} ${y}H${x}`, { stroke: isDotted ? FAINT : stroke, "stroke-width": width, "stroke-dasharray": dashes }));
  }

  node(branch) {
    const { model, layout, labels } = this, { node, x, y } = branch, radius = labels.radii.get(branch);
    if (layout.isToScale) {
      const [, lowest, highest] = model.estimate(node), at = (age) => layout.at(OUTLINE.root_age - age), r = 1.45 * (radius ?? DOT) + 1;
      if (OUTLINE.axis === "age" && lowest < highest) this.back.append(path(`M${at(highest)} ${y}H${at(lowest)}`, { stroke: RANGE, "stroke-width": 7 }));
      if (isClade(branch) && NOT_MEASURED.includes(model.data.lengths.basis[node])) {
        this.marks.append(path(`M${x - r} ${y}L${x} ${y - r}L${x + r} ${y}L${x} ${y + r}z`, { fill: "#fff", stroke: INK, "stroke-width": 0.9 }));
      }
    }
    if (radius) this.marks.append(...pie(x, y, labels.slices(branch), radius));
  }

  row({ x, y, end, half, kind, size, leaves, shown, count, isItalic }) {
    const isRest = kind === "rest", groups = this.model.groups(leaves, this.labels.style.colours);
    const wedge = (top, height, style) => this.lines.append(path(`M${x} ${y}L${end} ${top}v${height}z`, style));
    if (count) wedge(y - half, 2 * half, { stroke: FAINT, "stroke-width": 0.8, fill: isRest ? "#fff" : WASH, "stroke-dasharray": isRest ? DOTTED : null });
    let top = y - half;
    for (const [group, species] of count ? groups : []) {
      wedge(top, (2 * half * species) / size, { fill: PALETTE[group], "fill-opacity": isRest ? 0.25 : 0.7 });
      top += (2 * half * species) / size;
    }
    const fill = groups[0]?.[1] === size ? PALETTE[groups[0][0]] : isRest ? FAINT : null;
    const label = svgElement("text", { class: "row", x: end + GAP, y: y + 4, "font-style": isItalic ? "italic" : null, fill }, shown);
    if (count) {
      label.append(svgElement("tspan", { "font-style": "normal", fill: FAINT }, count));
      label.setAttributeNS("http://www.w3.org/XML/1998/namespace", "xml:space", "preserve"); // or librsvg drops the count's blank
    }
    this.words.append(label);
  }

  label(text, [left, , right, bottom], side, style) {
    const x = { start: left, middle: (left + right) / 2, end: right }[side];
    this.words.append(svgElement("text", { x, y: bottom - 0.3, "text-anchor": side, "font-size": SMALL_FONT, ...style }, text));
  }

  // Its line is at `y`, and its values are above that or below. The grid reaches to `far`.
  axis(y, far) {
    const { layout } = this, isAbove = y < far, axis = svgElement("g", { "font-size": 10, id: "page-axis" });
    if (isAbove) axis.append(svgElement("rect", { y: y - AXIS - 4, width: this.labels.right + MARGIN, height: AXIS + 4, fill: "#fff" }));
    axis.append(path(`M${LEFT} ${y}h${layout.treeWidth}`, { stroke: FAINT }));
    for (const [value, x] of layout.ticks()) {
      this.back.prepend(path(`M${x} ${Math.min(y, far)}V${Math.max(y, far)}`, { stroke: WASH, "stroke-width": 0.7 }));
      axis.append(path(`M${x} ${y}v${isAbove ? -4 : 4}`, { stroke: FAINT }));
      axis.append(svgElement("text", { x, y: y + (isAbove ? -8 : 15), "text-anchor": "middle" }, value.toLocaleString("en", { maximumSignificantDigits: 10 })));
    }
    // Beside short names there is room only for the units, if those say what is measured.
    const left = LEFT + layout.treeWidth + 20, titles = [`${OUTLINE.axis[0].toUpperCase()}${OUTLINE.axis.slice(1)}, in ${OUTLINE.units}`, OUTLINE.units];
    const title = titles.find((words) => !words.startsWith("the ") && left + textWidth(words, 10) <= layout.available) ?? OUTLINE.axis;
    axis.append(isAbove
      ? svgElement("text", { x: left, y: y - 8, fill: FAINT }, title)
      : svgElement("text", { x: LEFT + layout.treeWidth / 2, y: y + 29, "text-anchor": "middle" }, titles[0]));
    this.element.append(axis);
  }

  // Areas to click, the selected one lit.
  addTargets(selected) {
    const targets = svgElement("g", { "fill-opacity": 0 }), nodes = [];
    for (const branch of this.inView) {
      const { x, y, key } = branch, left = Math.min(branch.start, x - 10), right = branch.right ?? x;
      const box = { x: left, y: y - 8, width: right - left + PIE + 2, height: 16, rx: 4 };
      targets.append(svgElement("rect", { ...box, "data-key": key }));
      if (branch.kind === "open") nodes.push(svgElement("circle", { cx: x, cy: y, r: PIE + 1, "data-key": key }));
      if (branch !== selected) continue;
      this.back.append(svgElement("rect", { ...box, fill: LIT }));
      if (isClade(branch)) this.back.append(svgElement("circle", { cx: x, cy: y, r: 2 * PIE, fill: LIT, stroke: INK }));
    }
    targets.append(...nodes);
    this.element.append(targets);
  }

  // A figure of its own, with the parts of the key that `applies` chooses, and sentences under it.
  figure(applies, sentences) {
    const { bottom, isToScale } = this.layout, width = Math.max(this.labels.right, LEGEND_WIDTH + MARGIN) + MARGIN, lines = [""];
    if (isToScale) this.axis(bottom + 4, MARGIN);
    let y = bottom + 4 + (isToScale ? AXIS_HEIGHT : 0);
    for (const [when, [markup, height]] of Object.entries(LEGENDS)) {
      if (!applies(when)) continue;
      const key = svgElement("g", { transform: `translate(${MARGIN} ${y})` });
      key.innerHTML = markup; // made by the figure's own writer, which escapes every name
      this.element.append(key);
      y += height - 4;
    }
    for (const word of sentences.join(" ").split(" ")) {
      if (textWidth(`${lines.at(-1)} ${word}`, 10.5) > width - 2 * MARGIN) lines.push("");
      lines.push(`${lines.pop()} ${word}`.trimStart());
    }
    for (const words of lines) this.element.append(svgElement("text", { x: MARGIN, y: (y += 16), "font-size": 10.5, fill: FAINT }, words));
    const height = y + MARGIN, svg = svgElement("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
    svg.append(svgElement("rect", { width, height, fill: "#fff" }), this.element);
    return new XMLSerializer().serializeToString(svg);
  }
}
