// Sorting, filtering and paging for the tables, whose first pages are already in the HTML.
// A cell is a text, a number, or a text and the node to which it links.
const valueOf = (cell) => (Array.isArray(cell) ? cell[0] : cell);

function tableCell(cell) {
  if (!Array.isArray(cell)) return htmlElement("td", String(cell));
  const link = Object.assign(htmlElement("a", cell[0]), { href: "#supertree", title: "Show in the tree" });
  link.dataset.node = cell[1];
  return htmlElement("td", link);
}

class DataTable {
  constructor(container, rows) {
    this.container = container;
    this.rows = rows;
    this.pageRows = Number(container.dataset.pageRows);
    this.filter = container.querySelector("input");
    this.headings = [...container.querySelectorAll("th")];
    this.headings.forEach((heading, column) => {
      const button = htmlElement("button", heading.textContent);
      button.addEventListener("click", () => this.sort(column));
      heading.replaceChildren(button);
    });
    this.filter.addEventListener("input", () => this.select(null));
    this.pagers = [...container.querySelectorAll("[data-step]")];
    for (const pager of this.pagers) {
      pager.addEventListener("click", () => this.show(this.page + Number(pager.dataset.step)));
    }
    container.querySelector(".toolbar").hidden = rows.length <= this.pageRows;
    this.refresh();
  }

  sort(column) {
    const sign = this.headings[column].getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const heading of this.headings) heading.removeAttribute("aria-sort");
    this.headings[column].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const { compare } = new Intl.Collator("en", { numeric: true });
    const order = (a, b) => (typeof a === "number" && typeof b === "number" ? a - b : compare(a, b));
    this.rows.sort((a, b) => sign * order(valueOf(a[column]), valueOf(b[column])));
    this.refresh();
  }

  // A count's link looks at the start of one column, so "sorting" is not "more than sorting".
  select(link) {
    this.link = link;
    if (link) this.filter.value = link.filter;
    this.refresh();
  }

  refresh() {
    const wanted = simplified(this.filter.value), text = (cell) => simplified(String(valueOf(cell)));
    const column = this.headings.findIndex((heading) => heading.textContent === this.link?.column);
    const matches = (row) => (column < 0 ? row.map(text).join("\t").includes(wanted) : text(row[column]).startsWith(wanted));
    this.matching = wanted ? this.rows.filter(matches) : this.rows;
    this.show(0);
  }

  show(page) {
    const first = page * this.pageRows, rows = this.matching.slice(first, first + this.pageRows);
    const total = this.matching.length;
    this.page = page;
    this.container.querySelector("tbody").replaceChildren(
      ...rows.map((row) => htmlElement("tr", ...row.map(tableCell))));
    const count = Number(this.link?.count), cut = count > total ? ` on this page, of ${number(count)} in all` : "";
    this.container.querySelector("[role=status]").textContent =
      total ? `${number(first + 1)} to ${number(first + rows.length)} of ${number(total)}${cut}` : "No match";
    this.pagers[0].disabled = page === 0;
    this.pagers[1].disabled = first + rows.length >= total;
  }
}

const tableData = jsonOf("table-data");
for (const container of document.querySelectorAll("[data-table]")) {
  const table = new DataTable(container, tableData[container.dataset.table].rows);
  for (const link of document.querySelectorAll(`a[data-filter][href="#${container.id}"]`)) {
    link.addEventListener("click", () => {
      container.querySelector(".toolbar").hidden = false;
      table.select(link.dataset);
    });
  }
}
