// On paper nothing scrolls or opens, so the tree is drawn whole, page by page, and all text is shown.
const PRINTED_WIDTH = 700, ROWS_PER_PAGE = 49, ROWS_UNDER_KEY = 40, MAX_PRINTED_ROWS = 2300, EDGE = 15;

// A page has whole branches only, and an edge for the marks of those at its top and foot.
function printedPages(viewer) {
  // An overview shrinks to fit one page, so it is laid out that much wider.
  const shown = viewer.layout.rows.length, width = PRINTED_WIDTH * (shown <= OVERVIEW_ROWS ? Math.max(1, shown / ROWS_UNDER_KEY) : 1);
  const layout = new TreeLayout(viewer.view, viewer.style().shape, width, true), labels = arrange(layout, viewer.style());
  const { rows, isToScale } = layout, count = Math.min(rows.length, MAX_PRINTED_ROWS), right = Math.max(labels.right + MARGIN, PRINTED_WIDTH), pages = [];
  for (let row = 0, top = layout.top, bottom; row < count; top = bottom) {
    const room = count <= OVERVIEW_ROWS ? Infinity : ROW * (row ? ROWS_PER_PAGE : ROWS_UNDER_KEY);
    while (row < count && rows[row].y < top + room) row++;
    bottom = rows[row - 1].y + ROW / 2;
    const drawing = new TreeDrawing(labels, { left: 0, top, right, bottom });
    if (isToScale) drawing.axis(top - EDGE, bottom);
    const first = top - EDGE - (isToScale ? AXIS : 0), height = bottom + EDGE - first;
    const svg = svgElement("svg", { width: right, height, viewBox: `0 ${first} ${right} ${height}` });
    svg.append(drawing.element);
    if (!pages.length) svg.style.maxHeight = `${ROW * (ROWS_UNDER_KEY + 5)}px`;
    pages.push(svg);
  }
  const scale = isToScale ? [`The axis gives the ${OUTLINE.axis}, in ${OUTLINE.units}.`] : [];
  const omission = count < rows.length ? `Only the first ${number(count)} rows are printed. Fold the tree, or save it as SVG.` : "";
  return [withClass("aside", paragraph([...viewer.caption(labels), ...scale, omission].join(" "))), ...pages];
}

{
  const place = document.getElementById("printed-tree");
  let closed = [];
  window.addEventListener("beforeprint", () => {
    treeViewer.describe();
    closed = [...document.querySelectorAll("details:not([open])")];
    for (const details of closed) details.open = true;
    place.replaceChildren(...printedPages(treeViewer));
  });
  window.addEventListener("afterprint", () => {
    for (const details of closed) details.open = false;
    place.replaceChildren();
    treeViewer.describe(treeViewer.selected);
  });
}
