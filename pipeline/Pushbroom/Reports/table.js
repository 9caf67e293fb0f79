// Sorts and filters the table of captures. An empty cell sorts last in either direction.
(() => {
  const table = document.getElementById("captures");
  const body = table.tBodies[0];
  const rows = [...body.rows];
  const headers = [...table.tHead.rows[0].cells];
  const filter = document.getElementById("filter");
  const status = document.getElementById("status");
  const byText = new Intl.Collator("en", { numeric: true }).compare;

  function sortBy(header) {
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    headers.forEach(other => other.removeAttribute("aria-sort"));
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const keyed = rows.map(row => ({ row, key: row.cells[header.cellIndex]?.dataset.key ?? "" }));
    const compare = keyed.every(({ key }) => !isNaN(key)) ? (a, b) => a - b : byText;
    keyed.sort((a, b) => (a.key === "") - (b.key === "") || sign * compare(a.key, b.key));
    body.replaceChildren();
    body.append(...keyed.map(({ row }) => row));
  }

  function applyFilter() {
    const words = filter.value.toLowerCase().split(/\s+/);
    for (const row of rows) {
      const text = [...row.cells].map(cell => cell.textContent).join(" ").toLowerCase();
      row.hidden = !(words.every(word => text.includes(word)) && ["", row.dataset.status].includes(status.value));
    }
    const shown = rows.filter(row => !row.hidden).length;
    document.getElementById("shown").textContent = shown < rows.length ? `${shown} of ${rows.length}` : "";
    table.dispatchEvent(new Event("filtered"));
  }

  headers.forEach(header => header.querySelector("button")?.addEventListener("click", () => sortBy(header)));
  filter.addEventListener("input", applyFilter);
  status.addEventListener("change", applyFilter);
})();
