// Readings from a file: a table into one grid, or a workbook as the whole sheet.

import { Upload } from "../upload.js";
import { isBlank } from "./values.js";

const dialog = document.getElementById("dialog");

function preview(url, file, fixed, use) {
  dialog.classList.add("roomy");
  dialog.onclose = () => Object.assign(dialog, { className: "", onchange: null, upload: null, ariaBusy: null });
  new Upload(dialog, url, file, fixed, (button, answer) => {
    dialog.close();
    if (button !== "cancel") use(answer, button);
  });
  dialog.showModal();
}

function choose(chosen) {
  const input = Object.assign(document.createElement("input"), { type: "file" });
  input.onchange = () => chosen(input.files[0]);
  input.click();
}

export function importTable(url, grid, given) {
  const fixed = { into: grid.path, has_rows: isBlank(grid.rows) ? "" : "yes", has_dates: grid.dates?.isAsked ? "yes" : "" };
  const show = (file) => preview(url, file, fixed, ({ rows }, button) => grid.take(rows, button === "add"));
  if (given) show(given);
  else choose(show);
}

export function importWorkbook(url, use) {
  choose((file) => preview(url, file, {}, ({ sheet }) => use(sheet)));
}
