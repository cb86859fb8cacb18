// On paper nothing scrolls or opens, so the tree is drawn whole, page by page, and all text is shown.
const PRINTED_WIDTH = 700, ROWS_PER_PAGE = 50, ROWS_UNDER_KEY = 40, MAX_PRINTED_ROWS = 2300;

function printedPages(viewer) {
  const style = viewer.style(), layout = new TreeLayout(viewer.view, PRINTED_WIDTH, style.shape, true);
  const count = Math.min(layout.rows.length, MAX_PRINTED_ROWS), pages = [];
  for (let row = 0, last; row < count; row = last) {
    last = count <= OVERVIEW_ROWS ? count : Math.min(row + (row ? ROWS_PER_PAGE : ROWS_UNDER_KEY), count);
    const top = ROW * row, bottom = layout.top + ROW * last + (last < count ? 0 : MARGIN);
    // Each page has the axis, which covers the rows before its own.
    const first = row && top + layout.top - (layout.isToScale ? AXIS + 4 : 0);
    const drawing = new TreeDrawing(layout, { left: 0, top: first, right: layout.width, bottom }, style);
    const svg = svgElement("svg", { width: drawing.right, height: bottom - first, viewBox: `0 ${first} ${drawing.right} ${bottom - first}` });
    svg.append(drawing.element);
    if (!row) svg.style.maxHeight = `${ROW * (ROWS_UNDER_KEY + 5)}px`; // an overview shrinks to fit one page
    pages.push(svg);
  }
  const omission = count < layout.rows.length ? `Only the first ${number(count)} rows are printed. Fold the tree, or save it as SVG.` : "";
  return [withClass("aside", paragraph([...viewer.caption(), omission].join(" "))), ...pages];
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
