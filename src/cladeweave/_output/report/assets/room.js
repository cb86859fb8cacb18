// Finds room for pies and labels, by the rules of the figure's room.py.
class Room {
  rows = new Map();

  *rowsOf(top, bottom) {
    for (let row = Math.floor(top / ROW); row <= bottom / ROW; row++) yield this.rows.get(row) ?? this.rows.set(row, []).get(row);
  }

  // The line of a branch is a box without height.
  take(box, branch) {
    for (const row of this.rowsOf(box[1], box[3])) row.push([box, branch]);
  }

  some(top, bottom, test) {
    for (const row of this.rowsOf(top, bottom)) if (row.some(test)) return true;
    return false;
  }

  isFree(box) {
    const overlaps = ([[left, top, right, bottom]]) => box[0] < right && left < box[2] && box[1] < bottom && top < box[3];
    return box[0] >= 0 && box[1] >= 0 && !this.some(box[1], box[3], overlaps);
  }

  // Whether no other branch is about as near to the box as this one.
  isNearest(box, branch) {
    const reach = between(box, lineOf(branch)) + 1;
    return !this.some(box[1] - reach, box[3] + reach, ([own, other]) => other && other !== branch && between(box, own) < reach);
  }
}

const between = (a, b) => Math.hypot(Math.max(a[0] - b[2], b[0] - a[2], 0), Math.max(a[1] - b[3], b[1] - a[3], 0));
const lineOf = ({ start, end, y }) => [start, y, end, y];
const isClade = ({ kind, node }) => node > 0 && (kind === "open" || kind === "folded");

// Moves rows apart until all that needs room has it.
function arrange(layout, style) {
  for (const gaps = new Map(); ; layout.placeRows(gaps)) {
    const labels = new Labels(layout, style, layout.branches);
    const wider = [...labels.cramped].map((branch) => [branch, (gaps.get(branch) ?? -GAP_STEP) + GAP_STEP]).filter(([, gap]) => gap <= WIDEST_GAP);
    if (!wider.length || layout.rows.length > ARRANGED_ROWS) return labels;
    for (const [branch, gap] of wider) gaps.set(branch, gap);
  }
}

class Labels {
  // Of the given branches, which lie between `top` and `bottom`. `style` has the choices of numbers, pies and colours.
  constructor(layout, style, branches, [top, bottom] = [0, Infinity]) {
    const { model } = layout.view;
    Object.assign(this, { layout, style, model, room: new Room(), cramped: new Set() });
    for (const { kind, x, firstY, lastY } of layout.branches) {
      if (kind === "open" && firstY <= bottom && lastY >= top) this.room.take([x - 0.5, Math.max(firstY, top), x + 0.5, Math.min(lastY, bottom)]);
    }
    this.sizePies(branches);
    for (const branch of branches) this.take(branch);
    const curves = arrowCurves(layout, this.radii);
    for (const curve of curves) {
      const steps = Math.ceil(Math.hypot(curve.end[0] - curve.start[0], curve.end[1] - curve.start[1]) / 4);
      for (let step = 0; step <= steps; step++) {
        const [x, y] = along(curve, step / steps);
        this.room.take([x - 1.5, y - 1.5, x + 1.5, y + 1.5]);
      }
    }

    // What gives cause for doubt has the first claim to room.
    const bySize = [...branches].sort((a, b) => b.size - a.size), numbered = bySize.filter((branch) => this.number(branch));
    const weak = numbered.filter((branch) => this.isWeak(branch)), firm = numbered.filter((branch) => !this.isWeak(branch));
    const [needed, others] = style.numbers in UNWRITTEN ? [[...weak, ...firm], []] : [weak, firm];
    const named = bySize.filter(({ kind, node }) => kind === "open" && model.name(node));
    const claimNumbers = (own) => this.claim(own, (branch) => textWidth(this.number(branch), SMALL_FONT), true);
    const first = claimNumbers(needed);
    this.arrows = curves.map((curve) => ({ ...curve, box: this.along(curve) }));
    this.taxa = this.claim(named, ({ node }) => BOLD * textWidth(model.name(node), TAXON_FONT), false);
    this.numbers = new Map([...first, ...claimNumbers(others)]);
    this.lostNumbers = numbered.filter((branch) => !this.numbers.has(branch));
    this.lostTaxa = named.filter((branch) => !this.taxa.has(branch));
    const wanted = this.lostNumbers.length <= FEW_LOST * layout.rows.length ? numbered : needed;
    for (const branch of [...wanted.filter((own) => !this.numbers.has(own)), ...this.lostTaxa]) this.cramped.add(branch);
    const boxes = [...this.numbers.values(), ...this.taxa.values(), ...this.arrows.map(({ box }) => box)];
    this.right = boxes.reduce((most, box) => Math.max(most, box[2]), layout.right);
  }

  number(branch) {
    const { numbers } = this.style, text = isClade(branch) ? this.model.number(branch.node, numbers) : "";
    return text === UNWRITTEN[numbers] ? "" : text;
  }

  slices(branch) {
    return isClade(branch) ? this.model.slices(branch.node, this.style.pies) : [];
  }

  isWeak({ node }) {
    return this.model.value(node, "standing") === CONTESTED;
  }

  // Sentences on what has no room.
  omissions() {
    const names = this.lostTaxa.map(({ node }) => this.model.name(node)).join(", "), count = this.lostNumbers.length;
    return [count && LOST_NUMBERS.replace("{}", counted(count, "number")), names && LOST_TAXA.replace("{}", () => names)].filter(Boolean);
  }

  // A pie shrinks to clear its neighbours. One that would get too small has to move.
  sizePies(branches) {
    const centres = new Room(), withPies = branches.filter((branch) => this.slices(branch).some(Boolean));
    for (const branch of withPies) centres.take([branch.x, branch.y, branch.x, branch.y], branch);
    this.radii = new Map(withPies.map((branch) => {
      let radius = PIE;
      for (const [, other] of [...centres.rowsOf(branch.y - 2 * PIE, branch.y + 2 * PIE)].flat()) {
        const apart = other === branch ? Infinity : Math.hypot(other.x - branch.x, other.y - branch.y);
        if (apart < ROW / 2 && other.size < branch.size) this.cramped.add(branch);
        radius = Math.min(radius, apart / 2);
      }
      return [branch, this.slices(branch).slice(1).some(Boolean) ? Math.max(DOT, radius) : DOT];
    }));
  }

  take(branch) {
    const { room } = this, { kind, x, y, end, half } = branch, radius = this.radii.get(branch) ?? 0, middle = (x + end) / 2;
    room.take(lineOf(branch), branch);
    room.take([x - radius, y - radius, x + radius, y + radius]);
    if (kind === "open") return;
    room.take([end + 2, y - HALF_ROW, branch.right, y + HALF_ROW]);
    if (kind === "species") return;
    room.take([x, y - half / 2, middle, y + half / 2]);
    room.take([middle, y - half, end, y + half]);
  }

  // Above or below the branch, the same clear of the pie, and after the node.
  claim(branches, widthOf, areNumbers) {
    const { room } = this, found = new Map();
    for (const branch of branches) {
      const { x, y } = branch, width = widthOf(branch), radius = this.radii.get(branch) ?? DOT;
      const places = [[x - radius - 1 - width, 6], [x - 1.5 - width, radius + 4.5]].flatMap(([left, rise]) => [[left, y - rise], [left, y + rise]]);
      for (const [left, middle] of [...places, branch.kind === "open" ? [x + radius + 2, y] : [x + 1.5, y - 12]]) {
        const box = [left, middle - HALF_HEIGHT, left + width, middle + HALF_HEIGHT];
        const parts = areNumbers ? [box, [left + width / 2, middle, left + width / 2, middle]] : [box];
        if (!room.isFree(box) || !parts.every((part) => room.isNearest(part, branch))) continue;
        room.take(box);
        found.set(branch, box);
        break;
      }
    }
    return found;
  }

  // As near to the middle of its arrow as there is room.
  along(curve) {
    const width = BOLD * textWidth(curve.label, SMALL_FONT), points = LABELLED_AT.map((part) => along(curve, part));
    const boxes = [4, 10, 16].flatMap((aside) => [0, -6, 6].flatMap((rise) => points.flatMap(([x, y]) =>
      [x - aside - width, x + aside].map((left) => [left, y + rise - HALF_HEIGHT, left + width, y + rise + HALF_HEIGHT]))));
    const box = boxes.find((own) => this.room.isFree(own)) ?? boxes[0];
    this.room.take(box);
    return box;
  }
}
