// An instrument's form: its values are edited like a sheet's, and sent in a hidden field.

import { Part } from "./part.js";
import { Marks, snapshot } from "./snapshot.js";

const element = document.getElementById("values");
const hidden = document.querySelector("input[name='values']");
const sheet = JSON.parse(hidden.value || "{}") ?? {};
const changed = () => (hidden.value = JSON.stringify(snapshot(sheet).sheet));
const part = new Part(element, sheet, { sheet, units: {}, changed });

const problems = JSON.parse(document.getElementById("problems").textContent);
part.mark(Object.assign(new Marks(snapshot(sheet).places, { problems }), { insistent: true }));
element.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.tagName === "INPUT") event.preventDefault();
});
delete element.dataset.loading;
