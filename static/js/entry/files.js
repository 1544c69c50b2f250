// Readings from a file: a table into one grid, or a workbook as the whole sheet.

import { byId } from "../dom.js";
import { Upload } from "../upload.js";
import { isBlank } from "./values.js";

/** @import { FilePreview, Row } from "../types.js" */
/** @import { Grid } from "./grid.js" */

const dialog = byId("dialog", HTMLDialogElement);

/**
 * @param {string} url
 * @param {File} file
 * @param {Record<string, string>} fixed
 * @param {(answer: FilePreview, button: string) => void} use
 */
function preview(url, file, fixed, use) {
  dialog.classList.add("roomy");
  dialog.onclose = () =>
    Object.assign(dialog, {
      className: "",
      onchange: null,
      oninput: null,
      upload: null,
      ariaBusy: null,
    });
  new Upload(dialog, url, file, fixed, (button, answer) => {
    dialog.close();
    if (answer && button !== "cancel") use(answer, button);
  });
  dialog.showModal();
}

/** @param {(file: File) => void} chosen */
function choose(chosen) {
  const input = Object.assign(document.createElement("input"), { type: "file" });
  input.onchange = () => {
    const [file] = input.files ?? [];
    if (file) chosen(file);
  };
  input.click();
}

/**
 * @param {string} url
 * @param {Grid} grid
 * @param {File} [given]
 */
export function importTable(url, grid, given) {
  const fixed = {
    into: grid.path,
    has_rows: isBlank(grid.rows) ? "" : "yes",
    has_dates: grid.dates?.isAsked ? "yes" : "",
  };
  /** @param {File} file */
  const show = (file) =>
    preview(
      url,
      file,
      fixed,
      ({ rows, conversion }, button) => rows && grid.tools.take(rows, button === "add", conversion),
    );
  if (given) show(given);
  else choose(show);
}

/**
 * @param {string} url
 * @param {(sheet: Row) => void} use
 */
export function importWorkbook(url, use) {
  choose((file) => preview(url, file, {}, ({ sheet }) => sheet && use(sheet)));
}
