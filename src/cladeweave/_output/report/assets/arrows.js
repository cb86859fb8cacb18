// Arrows of gene flow, as the figure's arrows.py draws them.
function arrowCurves({ branches, view: { model } }) {
  // The last branch that holds a node is the closest to it that is shown.
  const placeOf = (treeNode) => {
    const node = model.nodeOf(treeNode);
    const own = branches.find((branch) => branch.key === 2 * node);
    const branch = own ?? branches.findLast(({ spans }) => spans.some(([low, high]) => low <= node && node < high));
    return branch && [own ? (own.start + own.x) / 2 : branch.x, branch.y];
  };
  return OUTLINE.arrows.flatMap(([donor, recipient, label, isEither, isUnsampled]) => {
    const start = placeOf(donor), end = placeOf(recipient);
    if (!start || !end || `${start}` === `${end}`) return [];
    const bow = Math.min(BOW * Math.abs(end[1] - start[1]) + HEAD, MOST_BOW);
    return [{ start, towards: [(start[0] + end[0]) / 2 - bow, (start[1] + end[1]) / 2], end, label, isEither, isUnsampled }];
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
