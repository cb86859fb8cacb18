// Sorting, filtering and paging for the tables, whose first pages are already in the HTML.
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
    this.filter.addEventListener("input", () => this.refresh());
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
    this.rows.sort(({ [column]: a }, { [column]: b }) =>
      sign * (typeof a === "number" && typeof b === "number" ? a - b : compare(a, b)));
    this.refresh();
  }

  refresh() {
    // A text that is a whole cell somewhere matches only whole cells, so "sorting" is not "more than sorting".
    const wanted = simplified(this.filter.value), cells = (row) => row.map((cell) => simplified(String(cell)));
    const whole = wanted ? this.rows.filter((row) => cells(row).includes(wanted)) : this.rows;
    this.matching = whole.length ? whole : this.rows.filter((row) => cells(row).join("\t").includes(wanted));
    this.show(0);
  }

  show(page) {
    const first = page * this.pageRows, rows = this.matching.slice(first, first + this.pageRows);
    const total = this.matching.length;
    this.page = page;
    this.container.querySelector("tbody").replaceChildren(
      ...rows.map((row) => htmlElement("tr", ...row.map((cell) => htmlElement("td", String(cell))))));
    this.container.querySelector("[role=status]").textContent =
      total ? `${number(first + 1)} to ${number(first + rows.length)} of ${number(total)}` : "No match";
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
      table.filter.value = link.dataset.filter;
      table.refresh();
    });
  }
}
