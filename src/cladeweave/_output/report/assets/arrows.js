// Arrows of gene flow, as the figure's arrows.py draws them.
function arrowCurves({ branches, view: { model } }, radii) {
  // The last branch that holds a node is the closest to it that is shown.
  const placeOf = (treeNode) => {
    const node = model.nodeOf(treeNode);
    const own = branches.find((branch) => branch.key === 2 * node);
    const branch = own ?? branches.findLast(({ spans }) => spans.some(([low, high]) => low <= node && node < high));
    return branch && { branch, point: [own ? (own.start + own.x) / 2 : branch.x, branch.y] };
  };
  return OUTLINE.arrows.flatMap(([donor, recipient, label, isEither, isUnsampled]) => {
    const places = [donor, recipient].map(placeOf), [from, to] = places.map((place) => place?.point);
    if (!from || !to || `${from}` === `${to}`) return [];
    const bow = Math.min(BOW * Math.abs(to[1] - from[1]) + HEAD, MOST_BOW), towards = [(from[0] + to[0]) / 2 - bow, (from[1] + to[1]) / 2];
    // It ends at the middle of a branch, or at the rim of the pie that hides that.
    const [start, end] = places.map(({ branch, point }) => {
      const { x, y } = branch, radius = radii.get(branch) ?? 0, part = radius / Math.hypot(towards[0] - x, towards[1] - y);
      return x - point[0] < radius && part < 1 ? [x + part * (towards[0] - x), y + part * (towards[1] - y)] : point;
    });
    return [{ start, towards, end, label, isEither, isUnsampled }];
  });
}

function along({ start, towards, end }, part) {
  const a = (1 - part) * (1 - part), b = 2 * part * (1 - part), c = part * part;
  return [0, 1].map((i) => a * start[i] + b * towards[i] + c * end[i]);
}

function arrow({ start, towards, end, isEither, isUnsampled }) {
  const head = ([tipX, tipY]) => {
    const scale = HEAD / Math.hypot(tipX - towards[0], tipY - towards[1]), x = scale * (towards[0] - tipX), y = scale * (towards[1] - tipY);
    return path(`M${tipX} ${tipY}l${x - 0.4 * y} ${y + 0.4 * x}l${0.8 * y} ${-0.8 * x}z`, { fill: FLOW });
  };
  const d = `M${start.join(" ")}Q${[...towards, ...end].join(" ")}`;
  return [
    path(d, { class: "arrow", fill: "none", stroke: FLOW, "stroke-width": 1.4, "stroke-dasharray": isUnsampled ? "4 2" : null }),
    isEither ? head(start) : svgElement("circle", { cx: start[0], cy: start[1], r: 2, fill: FLOW }), head(end),
  ];
}
