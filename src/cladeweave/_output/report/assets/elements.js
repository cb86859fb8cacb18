// Small helpers. Names enter the page only as text nodes.
const jsonOf = (id) => JSON.parse(document.getElementById(id).textContent);
const {
  ROW, MARGIN, FONT, SMALL_FONT, PIE, DOT, FAMILY, INK, FAINT, WASH, RANGE, DASHED, DOTTED, SHARES, SHARE_NAMES,
  STANDING_LINES, LEFT, STEP, WEDGE_LEVELS, SAMPLE, WORDS, LETTERS, GENUS, WHOLE_UP_TO, OVERVIEW_ROWS, NOT_MEASURED,
  SPREAD, BASES, LEGEND_WIDTH, LEGENDS, OUTLINE, DOUBT, PALETTE, STEP_ASIDE, HALF_HEIGHT, READINGS, TELLING_GAPS, REMARKS,
  FLOW, HEAD, BOW, MOST_BOW,
} = jsonOf("drawing-rules");
const FIRM = 0, CONTESTED = 1;

const brief = (votes) => Number(votes.toFixed(2));
const number = (value) => value.toLocaleString("en");
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const measure = (value) => value.toLocaleString("en", { maximumSignificantDigits: 4 });
const probability = (value) => (value >= 0.995 ? "1" : (value < 0.95 ? Math.min(value, 0.94) : value).toFixed(2));
// For searching: without case, accents or underscores.
const simplified = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("_", " ").trim();

function htmlElement(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

function svgElement(tag, attributes, text) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [key, value] of Object.entries(attributes)) if (value != null) element.setAttribute(key, value);
  // XML has no way to write most control characters.
  if (text) element.textContent = text.replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");
  return element;
}

const ruler = document.createElement("canvas").getContext("2d");

function textWidth(text, size, weight = "normal") {
  ruler.font = `${weight} ${size}px ${FAMILY}`;
  return ruler.measureText(text).width;
}

function download(name, type, text) {
  const link = htmlElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
