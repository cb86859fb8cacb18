// Finds room for pies and labels, by the rules of the figure's room.py. Boxes are filed by row.
class Room {
  constructor(width) {
    Object.assign(this, { width, rows: new Map() });
  }

  *rowsOf([, top, , bottom]) {
    for (let row = Math.floor(top / ROW); row <= bottom / ROW; row++) {
      if (!this.rows.has(row)) this.rows.set(row, []);
      yield this.rows.get(row);
    }
  }

  take(box) {
    for (const row of this.rowsOf(box)) row.push(box);
    return true;
  }

  // Takes the space, if it is free.
  claim(box, width = this.width) {
    const overlaps = ([left, top, right, bottom]) => box[0] < right && left < box[2] && box[1] < bottom && top < box[3];
    return box[0] >= 0 && box[1] >= 0 && box[2] <= width && ![...this.rowsOf(box)].some((row) => row.some(overlaps)) && this.take(box);
  }

  claimLabel(right, y, labelWidth, width) {
    return this.claim([right - labelWidth, y - HALF_HEIGHT, right, y + HALF_HEIGHT], width);
  }

  // The right end and the middle of a label. If the drawing is full, it goes beyond the edge.
  nearestFree(x, y, width) {
    for (let step = 2; ; step++) {
      const limit = STEP_ASIDE * step > this.width ? Infinity : this.width;
      for (const rise of [-6, 6, 0, -15, 15]) {
        for (const right of [x - STEP_ASIDE * step, x + STEP_ASIDE * step + width]) {
          if (this.claimLabel(right, y + rise, width, limit)) return [right, y + rise];
        }
      }
    }
  }
}

// Each shrinks to clear its nearest neighbour. Where even dots collide, the later one gets 0.
function pieRadii(centres) {
  const rows = new Map(), rowOf = ({ y }) => Math.floor(y / ROW), radii = new Map();
  for (const centre of centres) (rows.get(rowOf(centre)) ?? rows.set(rowOf(centre), []).get(rowOf(centre))).push(centre);
  for (const centre of centres) {
    const near = [-1, 0, 1].flatMap((step) => rows.get(rowOf(centre) + step) ?? []).filter((other) => other !== centre);
    const gap = (other) => Math.hypot(other.x - centre.x, other.y - centre.y);
    const isHidden = near.some((other) => radii.get(other) && gap(other) < 2 * DOT);
    radii.set(centre, isHidden ? 0 : Math.min(PIE, Math.max(DOT, near.reduce((least, other) => Math.min(least, gap(other) / 2), PIE))));
  }
  return radii;
}
