// Importing into a project: a preview first, then a job.

import { Upload } from "./upload.js";

const form = document.getElementById("upload");
const preview = document.getElementById("preview");

form.addEventListener("change", () => {
  const [file] = form.elements.file.files;
  preview.hidden = !file;
  if (!file) return;
  const upload = new Upload(preview, location.href, file, { what: form.elements.what.value }, async (button) => {
    if (button === "cancel") return location.reload();
    const started = await upload.send({ do: "import" });
    if (started?.url) location.assign(started.url);
    else upload.say("failed");
  });
});
