// An instrument's form: its values are edited like a sheet's, and sent in a hidden field.

import { byId, query, targetOf } from "../dom.js";
import { Part } from "./part.js";
import { Marks, snapshot } from "./snapshot.js";

/** @import { Problem, Row } from "../types.js" */

const element = byId("values");
const hidden = query(document, "input[name='values']", HTMLInputElement);
/** @type {Row} */
const sheet = JSON.parse(hidden.value || "{}") ?? {};
const changed = () => {
  hidden.value = JSON.stringify(snapshot(sheet).sheet);
};
const part = new Part(element, sheet, { sheet, units: {}, changed });

/** @type {Problem[]} */
const problems = JSON.parse(byId("problems").textContent);
part.mark(Object.assign(new Marks(snapshot(sheet).places, { problems }), { insistent: true }));
element.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && targetOf(event).tagName === "INPUT") event.preventDefault();
});
delete element.dataset.loading;
