// Importing into a project: a preview first, then a job.

import { byId, query } from "./dom.js";
import { Upload } from "./upload.js";

const form = byId("upload", HTMLFormElement);
const preview = byId("preview");

form.addEventListener("change", () => {
  const [file] = query(form, "[name=file]", HTMLInputElement).files ?? [];
  preview.hidden = !file;
  if (!file) return;
  const what = String(new FormData(form).get("what") ?? "");
  const upload = new Upload(preview, location.href, file, { what }, async (button) => {
    if (button === "cancel") return location.reload();
    const started = await upload.send({ do: "import" });
    if (started?.url) location.assign(started.url);
    else upload.say("failed");
  });
});
