// Small helpers. Names enter the page only as text nodes.
const jsonOf = (id) => JSON.parse(document.getElementById(id).textContent);
const {
  ROW, MARGIN, FONT, TAXON_FONT, SMALL_FONT, PIE, DOT, FAMILY, INK, FAINT, WASH, RANGE, DOUBT, DASHED, DOTTED, SHARES, SHARE_NAMES,
  STANDING_LINES, PALETTE, WIDTHS, FLOW, HEAD, BOW, MOST_BOW, LABELLED_AT, LEFT, GAP, STEP, LEAST_STEP, NARROWEST, WIDEST, FEW_ROWS,
  WEDGE_LEVELS, AXIS_HEIGHT, HALF_HEIGHT, HALF_ROW, BOLD, GAP_STEP, WIDEST_GAP, FEW_LOST, SAMPLE, WORDS, LETTERS, GENUS, WHOLE_UP_TO,
  OVERVIEW_ROWS, NOT_MEASURED, SPREAD, UNWRITTEN, MEANINGS, LOST_NUMBERS, LOST_TAXA, BASES, READINGS, LEGEND_WIDTH, LEGENDS, REMARKS, OUTLINE,
} = jsonOf("drawing-rules");
const FIRM = 0, CONTESTED = 1;

const number = (value) => value.toLocaleString("en");
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const measure = (value) => value.toLocaleString("en", { maximumSignificantDigits: 4 });
// Letters and signs that Unicode does not take apart, as people type them.
const TYPED = { ø: "o", ł: "l", đ: "d", ð: "d", ħ: "h", ı: "i", æ: "ae", œ: "oe", ß: "ss", þ: "th", "×": "x" };
const UNTYPED = new RegExp(`[${Object.keys(TYPED).join("")}]`, "g");
// For searching: without case, accents or underscores, and with one form of each quote and dash.
const simplified = (text) => text.replace(/[‘’‚ʻʼ′´`]/g, "'").replace(/[“”„]/g, '"').normalize("NFKD").toLowerCase()
  .replace(/\p{M}/gu, "").replace(/\p{Pd}/gu, "-").replace(/×/g, " × ").replace(UNTYPED, (letter) => TYPED[letter]).replace(/[\s_]+/g, " ").trim();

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

const widthRules = WIDTHS.map(([pattern, width]) => [new RegExp(pattern, "u"), width]), letterWidths = new Map();

// The figure's estimate, so that labels find the same places here as there.
function textWidth(text, font) {
  let sum = 0;
  for (const letter of text) {
    if (!letterWidths.has(letter)) letterWidths.set(letter, widthRules.find(([pattern]) => pattern.test(letter))[1]);
    sum += letterWidths.get(letter);
  }
  return (font * sum) / 100;
}

function download(name, type, text) {
  const link = htmlElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
