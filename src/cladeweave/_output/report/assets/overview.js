// Groups of like size for any clade, and their names, by the rules of the figure's overview.py and groups.py.
function overviewNodes(model, top, rows) {
  const { parent, size, end, second, data: { taxa } } = model, anchor = new Int32Array(model.count);
  const everything = () => Array.from({ length: end[top] - top }, (_, i) => top + i);
  if (size[top] <= rows) return everything();

  function nodesFor(least) {
    const found = [top], widest = SPREAD * least;
    anchor[top] = top;
    for (let node = top + 1; node < end[top]; ) {
      const above = anchor[parent[node]], isNamed = node in taxa;
      const isShown = size[node] >= least && (second[parent[node]] >= least || second[node] >= least ||
        size[above] - size[node] >= widest || (isNamed && !(above in taxa)));
      anchor[node] = isShown ? node : above;
      if (isShown) found.push(node);
      node = size[node] < least || (isShown && isNamed && size[node] <= widest) ? end[node] : node + 1;
    }
    return found;
  }

  function rowsOf(nodes) {
    const rest = new Int32Array(model.count);
    for (const node of nodes) {
      rest[node] = size[node];
      if (node !== top) rest[anchor[parent[node]]] -= size[node];
    }
    return nodes.filter((node) => rest[node]).length;
  }

  let tooFine = 0, fits = size[top];
  while (fits - tooFine > 1) {
    const least = (tooFine + fits) >> 1;
    if (rowsOf(nodesFor(least)) <= rows) fits = least;
    else tooFine = least;
  }
  const nodes = nodesFor(fits);
  if (2 * rowsOf(nodes) >= rows) return nodes;
  return (tooFine ? nodesFor(tooFine) : everything()).sort((a, b) => size[b] - size[a]).slice(0, rows >> 1);
}

// `spans` are ranges of nodes. Gives the name, and whether it is of genera.
function groupName(model, spans, total) {
  const { size, end, own, data } = model, taxa = [], genera = new Map(), genus = new RegExp(GENUS);
  const step = model.isCut ? 1 : Math.floor(total / SAMPLE) + 1;
  let sampled = 0;
  for (const [low, high] of spans) {
    for (let node = low, seen = 0, covered = low; node < high; node++) {
      if (node >= covered && node in data.taxa && end[node] <= high) {
        taxa.push([model.name(node), size[node]]);
        covered = end[node];
      }
      if (!data.names[node] || seen++ % step) continue;
      const name = model.readable(data.names[node]), word = name.match(genus)?.[1] ?? name;
      genera.set(word, (genera.get(word) ?? 0) + own[node]);
      sampled += own[node];
    }
  }
  const sum = (words) => words.reduce((all, [, count]) => all + count, 0), isOfTaxa = 2 * sum(taxa) >= total;
  const largest = (isOfTaxa ? taxa : [...genera]).sort((a, b) => b[1] - a[1]).slice(0, WORDS);
  if (largest.length > 2 && [...largest.map(([word]) => word).join("")].length > LETTERS) largest.length = 2;
  const isAll = isOfTaxa ? sum(largest) === total : !model.isCut && sum(largest) === sampled;
  return [largest.map(([word]) => word).join(", ") + (isAll ? "" : "…"), !isOfTaxa];
}
