// On a narrow screen, a table that does not fit becomes a card for each row, in which every figure has its heading.
const NARROW_PX = 760, LONG_TEXT = 32;

function fitTables() {
  for (const table of document.querySelectorAll(".scroll > table")) {
    table.classList.remove("cards");
    if (innerWidth > NARROW_PX || table.offsetWidth <= table.parentElement.clientWidth + 1) continue;
    const headings = [...table.rows[0].cells].map(cell => cell.textContent);
    for (const cell of table.querySelectorAll("td:not([colspan])")) {
      cell.dataset.heading = headings[cell.cellIndex] ?? "";
      cell.classList.toggle("long", cell.textContent.length > LONG_TEXT);
    }
    table.classList.add("cards");
  }
}

addEventListener("resize", fitTables);
addEventListener("toggle", fitTables, { capture: true });
fitTables();
