// The controls of the tree: scrolling, selection, folding, search and saving.
const UNSCROLLED_ROWS = 200, ZOOM = 8, DOUBLE_CLICK_MS = 400, CHOICES = ["shape", "numbers", "pies", "colours"];

class TreeViewer {
  constructor(model) {
    this.model = model;
    this.view = new TreeView(model);
    this.part = (id) => document.getElementById(id);
    this.viewport = this.part("viewport");
    this.help = [...this.part("details").children];
    this.query = "";
    this.part("viewer").hidden = false;
    this.places = new Places(this);
    this.listen();
    for (const [id, value] of Object.entries(this.places.stored()?.style ?? {})) {
      if ([...this.part(id).options].some((option) => option.value === value)) this.part(id).value = value;
    }
    this.show(0);
    this.places.arrive();
  }

  style() {
    return Object.fromEntries(CHOICES.map((id) => [id, this.part(id).value]));
  }

  // All that the reader has folded, selected and scrolled to.
  place() {
    const { view: { top, shown }, viewport: { scrollLeft, scrollTop } } = this;
    return { top, shown, key: this.selected?.key, scrollLeft, scrollTop };
  }

  restore({ top, shown, key, scrollLeft, scrollTop }) {
    Object.assign(this.view, { top, shown: shown.slice() });
    this.layOut(null);
    this.viewport.scrollTo(scrollLeft, scrollTop);
    this.select(this.find(key), false);
  }

  // Whether a part of the key, such as "pies=trees", belongs to what is shown.
  applies(when) {
    const [choice, value] = when.split("=");
    return value ? this.part(choice).value === value : when === "always" || this.layout.largest > 1;
  }

  listen() {
    const on = (id, type, action) => this.part(id)?.addEventListener(type, action);
    on("viewport", "scroll", () => this.paint());
    on("viewport", "keydown", (event) => this.onKey(event));
    // The drawing is replaced on selection, after which browsers send no dblclick, and Firefox counts anew.
    on("drawing", "click", (event) => {
      const branch = this.find(Number(event.target.dataset.key));
      const isDouble = event.detail === 2 || (branch === this.selected && event.timeStamp - this.clickedAt < DOUBLE_CLICK_MS);
      this.clickedAt = isDouble ? -Infinity : event.timeStamp;
      if (isDouble && this.selected) this.toggle(this.selected);
      else this.select(branch);
    });
    on("search-form", "submit", (event) => {
      event.preventDefault();
      this.findNext(this.part("search").value);
    });
    on("unfold-all", "click", () => {
      this.view.shown.fill(1);
      this.layOut();
    });
    for (const id of CHOICES) on(id, "change", () => this.layOut());
    on("reset-view", "click", () => this.open(0));
    on("zoom-out", "click", () => {
      const { top } = this.view;
      this.open(this.view.around(top, ZOOM * this.model.size[top]), top);
    });
    on("save-svg", "click", () => this.saveFigure());
    on("save-newick", "click", () => download("supertree.nwk", "text/plain", jsonOf("newick")));
    document.addEventListener("click", (event) => {
      const node = this.model.nodeOf(Number(event.target.closest("a[data-node]")?.dataset.node));
      if (!(node >= 0)) return;
      event.preventDefault();
      this.reveal(node);
      this.viewport.focus({ preventScroll: true });
    });
    window.addEventListener("resize", () => (this.viewport.clientWidth === this.available ? this.paint() : this.layOut()));
  }

  find(key) {
    return this.layout.branches.find((branch) => branch.key === key);
  }

  // As `show`, but the browser's Back returns to the view before.
  open(top, node) {
    this.places.leave(() => this.show(top, node));
  }

  // Show a clade alone, and select a node of it.
  show(top, node) {
    this.view.open(top);
    if (node > top) this.view.show([node, this.model.parent[node]]);
    this.viewport.scrollTo(0, 0);
    this.layOut(2 * node);
  }

  reveal(node) {
    const branch = this.find(2 * node), isSmall = this.model.size[0] <= WHOLE_UP_TO;
    if (branch) this.places.leave(() => this.select(branch));
    else this.open(isSmall ? 0 : this.view.around(node, UNFOLDED_WHOLE), node);
  }

  layOut(key = this.selected?.key) {
    const { viewport, view, model } = this;
    this.available = viewport.clientWidth;
    this.layout = new TreeLayout(view, this.style().shape, this.available);
    const { rows, largest } = this.layout, focused = document.activeElement;
    this.labels = rows.length <= ARRANGED_ROWS ? arrange(this.layout, this.style()) : null;
    this.part("extent").style.cssText = `width: ${Math.floor((this.labels ?? this.layout).right)}px; height: ${this.layout.bottom + MARGIN}px`;
    viewport.classList.toggle("scrolling", rows.length > UNSCROLLED_ROWS);
    const extent = view.top ? `One clade: ${number(model.size[view.top])} of ` : "All ";
    this.part("extent-note").textContent = `${extent}${number(model.size[0])} species${largest > 1 ? `, folded to ${counted(rows.length, "group")}` : ""}.`;
    this.part("zoom-out").hidden = view.top === 0;
    this.part("unfold-all").hidden = largest === 1;
    if (focused?.hidden) viewport.focus({ preventScroll: true }); // the button has gone
    for (const part of document.querySelectorAll("[data-when]")) part.hidden = !this.applies(part.dataset.when);
    this.select(this.find(key));
  }

  paint() {
    const { scrollLeft: left, scrollTop: top, clientWidth: width } = this.viewport;
    const svg = this.part("drawing");
    svg.setAttribute("height", 0); // or its old height would prop the viewport open
    const height = Math.min(this.viewport.clientHeight, this.layout.bottom + MARGIN);
    for (const [key, value] of Object.entries({ width, height, viewBox: `${left} ${top} ${width} ${height}` })) svg.setAttribute(key, value);
    // Of very many rows, only those near the window are given labels.
    const { layout } = this, near = [top - 2 * ROW, top + height + 2 * ROW];
    const labels = this.labels ?? new Labels(layout, this.style(), layout.branches.filter(({ y }) => near[0] <= y && y <= near[1]), near);
    const drawing = new TreeDrawing(labels, { left, top: top - ROW, right: left + width, bottom: top + height + ROW });
    if (layout.isToScale) drawing.axis(top + AXIS + 4, Math.min(top + height, layout.bottom));
    this.part("room-note").textContent = labels.omissions().join(" ");
    this.places.noteSoon();
    drawing.addTargets(this.selected);
    svg.replaceChildren(drawing.element);
  }

  select(branch, scrolls = true) {
    this.selected = branch;
    this.describe(branch);
    if (branch && scrolls) this.scrollTo(branch);
    this.paint();
  }

  scrollTo({ x, y }) {
    const { viewport } = this, { scrollTop, scrollLeft, clientHeight, clientWidth } = viewport;
    if (y < scrollTop + 8 || y > scrollTop + clientHeight - 8) viewport.scrollTop = y - clientHeight / 2;
    if (x < scrollLeft || x > scrollLeft + clientWidth - 100) viewport.scrollLeft = x - clientWidth / 3;
    // On a narrow screen the panel covers the foot of the window.
    const panel = this.part("details"), free = innerHeight - (getComputedStyle(panel).position === "fixed" ? panel.offsetHeight : 0);
    const onScreen = viewport.getBoundingClientRect().top + y - viewport.scrollTop;
    if (onScreen < 8 || onScreen > free - 8) window.scrollBy(0, onScreen - free / 2);
  }

  toggle(branch) {
    this.view.toggle(branch);
    this.layOut(branch.kind === "rest" ? 2 * branch.node : branch.key);
  }

  describe(branch) {
    const details = this.part("details"), { view } = this;
    details.classList.toggle("in-use", Boolean(branch));
    if (!branch) return details.replaceChildren(...this.help);
    const buttons = withClass("buttons", htmlElement("p")), { kind, node } = branch;
    if (kind === "open" || view.canUnfold(branch)) {
      buttons.append(this.button("fold", kind === "open" ? "Fold" : "Unfold", () => this.toggle(branch)));
      if (kind !== "rest" && node !== view.top) buttons.append(this.button("zoom-in", "Zoom in", () => this.open(node, node)));
    }
    const close = this.button("close", "×", () => this.select());
    close.setAttribute("aria-label", "Close");
    details.replaceChildren(close, ...titleOf(view, branch), buttons, ...factsOf(view, branch));
  }

  button(id, label, action) {
    const button = Object.assign(htmlElement("button", label), { id });
    button.addEventListener("click", () => {
      action();
      (this.part(id) ?? this.viewport).focus({ preventScroll: true }); // the panel has been rebuilt
    });
    return button;
  }

  onKey(event) {
    const { branches } = this.layout, branch = this.selected, at = branches.indexOf(branch), isOpen = branch?.kind === "open";
    const moveTo = (place) => this.select(branches[Math.max(0, Math.min(branches.length - 1, place))]);
    const action = {
      ArrowDown: () => moveTo(at + 1),
      ArrowUp: () => moveTo(at - 1),
      Home: () => moveTo(0),
      End: () => moveTo(branches.length),
      ArrowRight: () => (isOpen ? moveTo(at + 1) : this.toggle(branch)),
      ArrowLeft: () => (isOpen ? this.toggle(branch) : moveTo(branches.indexOf(branch.above))),
      Enter: () => this.toggle(branch),
    }[event.key];
    if (event.key === "Escape") this.select();
    if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (at < 0) moveTo(0);
    else action();
  }

  findNext(text) {
    if (text !== this.query) Object.assign(this, { query: text, matches: this.model.search(text), match: -1 });
    const count = this.matches?.length ?? 0, none = this.model.isCut ? "Not among the names on this page" : "No match";
    this.match = (this.match + 1) % Math.max(count, 1);
    this.part("search-status").textContent = !text.trim() ? "" : count ? `${this.match + 1} of ${number(count)}` : none;
    if (count) this.reveal(this.matches[this.match]);
  }

  caption(labels) {
    const { numbers } = labels.style, said = [this.part("extent-note").textContent];
    if (numbers !== "none") said.push(`Numbers: ${MEANINGS[numbers]}.`);
    return [...said, ...labels.omissions(), ...(labels.layout.isToScale ? [] : ["Branch lengths have no meaning."]), ...REMARKS];
  }

  saveFigure() {
    const labels = arrange(new TreeLayout(this.view, this.style().shape), this.style());
    const drawing = new TreeDrawing(labels, { left: 0, top: 0, right: Infinity, bottom: Infinity });
    download("supertree.view.svg", "image/svg+xml", drawing.figure((when) => this.applies(when), this.caption(labels)));
  }
}

const treeViewer = new TreeViewer(new TreeModel(jsonOf("tree-data")));
