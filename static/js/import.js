// Importing into a project: a preview first, then a job.

import { byId, query } from "./dom.js";
import { Upload } from "./upload.js";

const form = byId("upload", HTMLFormElement);
const preview = byId("preview");

/** @param {string} what The kind of file, or nothing if the server is to recognise it. */
function previewAs(what) {
  const [file] = query(form, "[name=file]", HTMLInputElement).files ?? [];
  preview.hidden = !file;
  if (!file) return;
  const upload = new Upload(preview, location.href, file, { what }, async (button) => {
    if (button === "cancel") return location.reload();
    const started = await upload.send({ do: "import" });
    if (started?.url) location.assign(started.url);
    else upload.say("failed");
  });
}

form.addEventListener("change", () => previewAs(""));

// Another kind of table has other columns, so the corrections that were made no longer hold.
preview.addEventListener(
  "change",
  (event) => {
    const { target } = event;
    if (!(target instanceof HTMLSelectElement) || target.name !== "what") return;
    event.stopPropagation();
    previewAs(target.value);
    const shown = new MutationObserver(() => {
      shown.disconnect();
      document.getElementById("what")?.focus();
    });
    shown.observe(preview, { childList: true });
  },
  { capture: true },
);
