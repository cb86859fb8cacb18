// The browser's history: Back, Forward and a return to the page all give the view as it was left.
const SETTLED_MS = 300; // browsers refuse to note an entry many times a second

class Places {
  constructor(viewer) {
    this.viewer = viewer;
    // Another run may have written a report with another tree to this address.
    this.tree = viewer.model.data.up.reduce((hash, steps) => (31 * hash + steps) | 0, 0);
    window.addEventListener("popstate", () => this.arrive());
    window.addEventListener("beforeunload", () => this.note());
    document.addEventListener("click", ({ target }) => target.closest("a[href]") && this.note(), true);
  }

  stored() {
    return history.state?.tree === this.tree ? history.state : null;
  }

  // Entries that links to sections make share the `id` of the view, so that moving among them leaves it alone.
  arrive() {
    const stored = this.stored();
    if (stored && stored.id !== this.id) {
      this.id = stored.id;
      this.viewer.restore(stored.place);
    }
    this.note();
  }

  note() {
    clearTimeout(this.timer);
    this.id ??= Math.random();
    history.replaceState({ tree: this.tree, id: this.id, place: this.viewer.place(), style: this.viewer.style() }, "");
  }

  noteSoon() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.note(), SETTLED_MS);
  }

  // Back will return to what is shown now.
  leave(change) {
    this.note();
    history.pushState(null, "");
    this.id = null;
    change();
    this.note();
  }
}
