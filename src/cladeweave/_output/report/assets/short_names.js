// Names that are too long for the window. No two that differ may look the same.
function withoutMiddle(name, room) {
  if (textWidth(name, FONT) <= room) return name;
  const letters = [...name], head = [], tail = [];
  for (let left = room - textWidth("…", FONT); ; ) {
    const isHead = head.length <= tail.length, letter = isHead ? letters.shift() : letters.pop();
    left -= textWidth(letter, FONT);
    if (left < 0) return `${head.join("")}…${tail.reverse().join("")}`;
    (isHead ? head : tail).push(letter);
  }
}

// The rows whose shown name is also that of a row with another name.
function lookAlikes(rows) {
  const byLook = new Map();
  for (const row of rows) (byLook.get(row.shown) ?? byLook.set(row.shown, []).get(row.shown)).push(row);
  return [...byLook.values()].filter((alike) => alike.some(({ name }) => name !== alike[0].name));
}

// A name loses its middle. If that is where it differs, it loses what it shares; if that fails too, nothing.
function shorten(rows, width) {
  const roomOf = ({ count }) => width - textWidth(count, FONT), cut = [];
  for (const row of rows) {
    row.shown = withoutMiddle(row.name, roomOf(row));
    if (row.shown !== row.name) cut.push(row);
  }
  for (const alike of lookAlikes(cut)) {
    const parts = alike.map(({ name }) => [...name]), [model] = parts;
    const isShared = (place) => parts.every((own) => own.at(place) === model.at(place));
    const shortest = parts.reduce((least, { length }) => Math.min(least, length), Infinity);
    let before = 0, after = 0;
    while (before < shortest - 1 && isShared(before)) before++;
    while (before + after < shortest - 1 && isShared(-1 - after)) after++;
    // What differs keeps the rest of its word, unless that is long.
    const inWord = (letters) => letters.slice(0, 6).join("").match(/^[\p{L}\p{N}]*/u)[0].length;
    before -= Math.min(before, inWord(model.slice(0, before).reverse()));
    after -= Math.min(after, inWord(model.slice(model.length - after)));
    alike.forEach((row, i) => {
      const own = `${before ? "…" : ""}${parts[i].slice(before, parts[i].length - after).join("")}${after ? "…" : ""}`;
      let head = "";
      for (const letter of model.slice(0, before)) {
        if (textWidth(head + letter + own, FONT) > roomOf(row) - FONT / 2) break;
        head += letter;
      }
      row.shown = withoutMiddle(head + own, roomOf(row));
    });
  }
  for (const row of lookAlikes(cut).flat()) row.shown = row.name;
}
