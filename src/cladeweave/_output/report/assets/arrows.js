// Arrows of gene flow, as the figure's arrows.py draws them.
function drawArrows(drawing) {
  const { layout, model, room, window } = drawing, { treeNodes } = model.data;
  // The last branch that holds a node is the closest to it that is shown.
  const placeOf = (treeNode) => {
    const node = treeNodes ? treeNodes.indexOf(treeNode) : treeNode;
    const branch = layout.branches.find((own) => own.node === node) ?? layout.branches.findLast(({ spans }) => spans.some(([low, high]) => low <= node && node < high));
    if (!branch) return null;
    return branch.node === node ? [((branch.above?.x ?? branch.x - 10) + branch.x) / 2, branch.y] : [branch.x, branch.y];
  };
  const head = ([fromX, fromY], [tipX, tipY]) => {
    const scale = HEAD / Math.hypot(tipX - fromX, tipY - fromY), x = scale * (fromX - tipX), y = scale * (fromY - tipY);
    return path(`M${tipX} ${tipY}l${x - 0.4 * y} ${y + 0.4 * x}l${0.8 * y} ${-0.8 * x}z`, { fill: FLOW });
  };
  for (const [donor, recipient, label, isEither, isUnsampled] of OUTLINE.arrows) {
    const start = placeOf(donor), end = placeOf(recipient);
    if (!start || !end || `${start}` === `${end}`) continue;
    const bow = Math.min(BOW * Math.abs(end[1] - start[1]) + HEAD, MOST_BOW), bend = [(start[0] + end[0]) / 2 - bow, (start[1] + end[1]) / 2];
    drawing.marks.append(
      path(`M${start}Q${bend} ${end}`, { class: "arrow", fill: "none", stroke: FLOW, "stroke-width": 1.4, "stroke-dasharray": isUnsampled ? "4 2" : null }),
      isEither ? head(bend, start) : svgElement("circle", { cx: start[0], cy: start[1], r: 2, fill: FLOW }), head(bend, end));
    if (end[1] < window.top || end[1] > window.bottom) continue;
    const [x, y] = room.nearestFree(...end, textWidth(label, SMALL_FONT, "bold"));
    drawing.words.append(svgElement("text", { x, y: y + 3.2, "text-anchor": "end", "font-size": SMALL_FONT, "font-weight": "bold", fill: FLOW }, label));
  }
}
