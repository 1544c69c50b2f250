// Choosing the borehole and the sample, or adding one without leaving the page.

import { send, showTrouble } from "../server.js";

const dialog = document.getElementById("dialog");

export class Subject {
  constructor({ boreholes, samples }, changed) {
    Object.assign(this, { changed, options: { borehole: boreholes, sample: samples } });
    this.menus = { borehole: document.getElementById("borehole"), sample: document.getElementById("sample") };
    for (const [name, menu] of Object.entries(this.menus)) {
      menu?.addEventListener("change", () => this.choose(name, Number(menu.value) || null));
    }
    for (const button of document.querySelectorAll("[data-new]")) {
      button.addEventListener("click", () => this.add(button.dataset.new, button.dataset.url));
    }
  }

  load({ borehole, sample }) {
    this.chosen = { borehole, sample };
    this.draw();
  }

  choose(name, id) {
    this.chosen = name === "borehole" ? { borehole: id, sample: null } : { ...this.chosen, sample: id };
    this.draw();
    this.changed();
  }

  draw() {
    const samples = this.options.sample.filter(({ borehole }) => borehole === this.chosen.borehole);
    for (const [name, options] of Object.entries({ borehole: this.options.borehole, sample: samples })) {
      const menu = this.menus[name];
      if (!menu) continue;
      menu.replaceChildren(menu.options[0], ...options.map(({ id, label }) => new Option(label, id)));
      menu.value = this.chosen[name] ?? "";
      if (this.chosen[name]) this.markMissing(name, false);
    }
    const description = document.querySelector("[data-description]");
    if (description) description.textContent = samples.find(({ id }) => id === this.chosen.sample)?.description ?? "";
  }

  markMissing(name, isMissing) {
    document.getElementById(`${name}-fault`).hidden = !isMissing;
    this.menus[name].ariaInvalid = isMissing ? "true" : null;
    if (isMissing) this.menus[name].focus();
  }

  /** Points at the first of these that is not chosen, and says whether all are. */
  insist(names = ["borehole", "sample"]) {
    const missing = names.find((name) => this.menus[name] && !this.chosen[name]);
    if (missing) this.markMissing(missing, true);
    return !missing;
  }

  async add(name, address) {
    if (name === "sample" && !this.insist(["borehole"])) return;
    const url = name === "sample" ? address + this.chosen.borehole : address;
    const ask = async (body) => {
      const { status, data, text } = await send(url, body);
      showTrouble(status);
      if (status === 201) {
        dialog.close();
        this.options[name].push(data);
        this.choose(name, data.id);
      } else if (status === 200) {
        dialog.innerHTML = text;
        if (!dialog.open) dialog.showModal();
        dialog.querySelector("[aria-invalid='true']")?.focus();
      } else if (dialog.open) {
        // The page's own notice is behind the dialog.
        const notice = document.getElementById(status === 401 ? "signed-out" : "unreachable").cloneNode(true);
        dialog.querySelector(".notice")?.remove();
        dialog.prepend(Object.assign(notice, { id: "", hidden: false }));
      }
    };
    dialog.onsubmit = (event) => {
      event.preventDefault();
      ask(new FormData(event.target));
    };
    dialog.onclick = ({ target }) => {
      if ("close" in target.dataset) dialog.close();
    };
    await ask();
  }
}
