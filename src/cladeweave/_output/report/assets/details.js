// What the panel beside the tree says of the selected branch.
const paragraph = (...children) => htmlElement("p", ...children);
const italic = (name) => htmlElement("i", name);
const withClass = (className, element) => Object.assign(element, { className });
const BASIS_WORDS = {
  adjusted: OUTLINE.axis === "age" ? "moved from the trees' median, to keep the nodes in order" : "the genes' own mean, where the fit gave 0",
  interpolated: "interpolated: no tree dates this node",
  divided: "a share of a longer path; the trees fix only the sum",
  joining: "only a minimum: this node joins components",
  unknown: "no tree gives it",
};

function titleOf(view, branch) {
  const { model } = view, { node, kind, size } = branch, own = kind === "rest" ? "" : model.name(node);
  const spans = kind === "open" ? [[node, model.end[node]]] : branch.spans;
  const [name, isItalic] = own ? [own, kind === "species"] : node === 0 && kind !== "rest" ? ["Root"] : groupName(model, spans, size);
  const title = htmlElement("h3", isItalic ? italic(name) : name), species = `${number(size)} species`;
  if (kind === "species") return [title];
  return [title, withClass("aside", paragraph(kind === "rest" ? `${species} in several lineages, together no clade` : `Clade ${model.cladeId(node)}, ${species}`))];
}

function factsOf(view, branch) {
  const { model } = view, { node, kind } = branch, facts = [];
  if (kind === "species") facts.push(speciesFacts(model, node));
  else if (kind !== "rest") facts.push(...(node ? cladeFacts(model, node) : rootFacts()));
  if (kind !== "rest" && model.depth) facts.push(...lengthFacts(model, node));
  if (kind === "rest" || kind === "folded") {
    if (!view.canUnfold(branch)) facts.push(withClass("aside", paragraph("This page has no room for these species. The tree files have all.")));
  }
  if (node && (kind === "open" || kind === "folded")) facts.push(...treeList(model, node, "held"), ...treeList(model, node, "against"));
  return facts;
}

function speciesFacts(model, node) {
  const taxon = model.data.placedBy[node], trees = model.data.speciesTrees[node], instability = (model.instability?.[node] ?? 0).toFixed(2);
  return paragraph(trees ? `In ${counted(trees, "input tree")}, with an instability of ${instability}.` : `In no input tree.${taxon ? ` Placed by ${model.readable(taxon)}.` : ""}`);
}

function rootFacts() {
  if (OUTLINE.joins_components) return [paragraph("This root joins components that share no species. It is no finding.")];
  return OUTLINE.root_is_arbitrary ? [paragraph("This root is arbitrary.")] : [];
}

function cladeFacts(model, node) {
  const value = (column) => model.value(node, column), shares = model.shares(node), facts = [];
  const [word, reason] = (model.quartets ? [
    ["Well supported", "."],
    ["In doubt", ": the local posterior is below 0.95."],
    ["No quartet", ": no gene has species on all four sides of this branch."],
  ] : [
    ["Firm", value("decisive") <= 1 ? ", on one source alone." : "."],
    ["Contested", ": fewer than two decisive trees for each against."],
    ["No decisive tree", ": no single tree tests this very branch."],
  ])[value("standing")];
  facts.push(paragraph(htmlElement("b", word), reason));
  if (shares.some(Boolean)) {
    const bar = withClass("shares", htmlElement("div")), counts = withClass("counts", htmlElement("ul"));
    shares.forEach((share, i) => {
      const part = withClass(`share-${i}`, htmlElement("span"));
      part.style.flexGrow = share;
      if (share) bar.append(part);
      counts.append(htmlElement("li", withClass(`swatch share-${i}`, htmlElement("span")), htmlElement("b", number(share)), ` ${SHARE_NAMES[i]}`));
    });
    facts.push(bar, counts);
  }
  if (value("rival")) {
    const [tree, member, closerTo, thanTo] = model.rival(node);
    facts.push(paragraph("The rival puts ", italic(member), " closer to ", italic(closerTo), " than to ", italic(thanTo), `, as ${tree} does.`));
  }
  const q = model.quartetSupport(node);
  if (q) {
    const frequencies = model.number(node, "quartets").split("/").map((percent) => (percent / 100).toFixed(2));
    facts.splice(1, 0, paragraph(
      htmlElement("b", `Local posterior ${model.number(node, "posterior")}`),
      `. Quartet frequencies ${frequencies.join(" / ")} among ${measure(q.genes)} effective genes;`,
      ` ${model.number(node, "units")} coalescent units; gCF ${q.gcf.toFixed(0)}%. Reading: ${READINGS[value("reading")]}.`,
    ));
  }
  const bootstrap = model.number(node, "bootstrap");
  if (bootstrap) facts.splice(1, 0, paragraph(htmlElement("b", `Bootstrap ${bootstrap}%`), "."));
  if (value("taxonomy")) facts.push(paragraph(`The taxonomy ${value("taxonomy") > 0 ? "has" : "contradicts"} this clade.`));
  if (!model.quartets && !OUTLINE.joins_components && value("forced") === 0) {
    facts.push(paragraph(htmlElement("b", "Not forced"), ": some tree without this clade fits the kept input too."));
  }
  return facts;
}

function lengthFacts(model, node) {
  const [estimate, lowest, highest] = model.estimate(node), { trees, basis } = model.data.lengths;
  if (Number.isNaN(estimate)) return [];
  const range = lowest < highest ? `, which range from ${measure(lowest)} to ${measure(highest)}` : "";
  const source = trees[node] ? `, from ${counted(trees[node], "tree")}${range}` : "", remark = BASIS_WORDS[BASES[basis[node]]];
  return [paragraph(htmlElement("b", `${OUTLINE.axis === "age" ? "Age" : "Length"} ${measure(estimate)}`), source, remark ? ` (${remark}).` : ".")];
}

function treeList(model, node, side) {
  const count = model.value(node, side), listed = model.trees(node, side), list = htmlElement("ul");
  if (!count) return [];
  list.id = `trees-${side}`;
  for (const tree of listed) list.append(htmlElement("li", tree));
  if (count > listed.length) list.append(htmlElement("li", `and ${number(count - listed.length)} more; see clades.tsv`));
  const remark = count > model.value(node, "decisive") ? ", decisive or not" : "";
  const heading = side === "held" ? `Held by ${counted(count, "tree")}${remark}` : `Contradicted by ${counted(count, "tree")}`;
  return [Object.assign(htmlElement("details", htmlElement("summary", heading), list), { open: count <= 3 })];
}
