// Puts the server's charts on the page, and lets a fit's window be set on the one that has it.

import { maybe, query, queryAll } from "../dom.js";
import { centre, offerLookup } from "../lookup.js";
import { localDigits } from "./values.js";

/** @import { ChartActions, Charts, TimeAxis } from "../types.js" */

const shelf = query(document, "[data-charts]");
const STEPS = 200;
const THUMB = "0.5rem";

/**
 * Charts of part of a result replace only their namesakes, so that half a row only fades the rest.
 * @param {Charts} charts
 * @param {ChartActions} actions
 */
export async function showCharts({ html, whole }, { setWindow, keepPoint }) {
  const arrived = Object.assign(document.createElement("div"), { innerHTML: html });
  // Until it is decoded a picture has no size, and the boxes under it would jump.
  await Promise.allSettled(
    queryAll(arrived, "img", HTMLImageElement).map((image) => image.decode()),
  );
  const focused =
    shelf.contains(document.activeElement) && document.activeElement?.getAttribute("name");
  if (whole)
    for (const place of [shelf, ...queryAll(document, "[data-slot]")]) place.replaceChildren();
  for (const old of queryAll(document, ".chart")) old.classList.add("stale");
  for (const chart of queryAll(arrived, ":scope > *")) {
    const slot = maybe(document, `[data-slot="${chart.dataset.name}"]`);
    const namesake = maybe(shelf, `[data-name="${chart.dataset.name}"]`);
    if (chart.dataset.window) offerWindow(chart, JSON.parse(chart.dataset.window), setWindow);
    if (chart.dataset.lookup) offerLookup(chart, keepPoint);
    if (slot) slot.replaceChildren(chart);
    else if (namesake) namesake.replaceWith(chart);
    else shelf.append(chart);
    centre(chart);
  }
  if (focused) maybe(shelf, `[name="${focused}"]`)?.focus({ preventScroll: true });
}

/**
 * @param {HTMLElement} chart
 * @param {TimeAxis} axis
 * @param {ChartActions["setWindow"]} setWindow
 */
function offerWindow(chart, axis, setWindow) {
  const [forward, back] = axis.log ? [Math.log, Math.exp] : [Number, Number];
  const span = forward(axis.high) - forward(axis.low);
  /** @param {number} time */
  const shareOf = (time) => (forward(time) - forward(axis.low)) / span;
  /** @param {number} share */
  const textAt = (share) => {
    const time = Number(back(forward(axis.low) + share * span).toPrecision(3));
    return share <= 0 || share >= 1 ? null : `${localDigits(time)} ${axis.unit}`;
  };
  const image = query(chart, "img", HTMLImageElement);
  const frame = Object.assign(document.createElement("div"), { className: "window" });
  const band = Object.assign(document.createElement("div"), { className: "band", hidden: true });
  image.draggable = false;
  image.replaceWith(frame);
  frame.append(image, band);

  /** @param {number[]} shares */
  const showBand = (...shares) => {
    band.hidden = false;
    band.style.left = `${100 * (axis.left + Math.min(...shares) * (axis.right - axis.left))}%`;
    band.style.width = `${100 * Math.abs(shares[1] - shares[0]) * (axis.right - axis.left)}%`;
  };
  const ends = [
    { name: "fit_from", time: axis.first, ariaLabel: shelf.dataset.from },
    { name: "fit_to", time: axis.last, ariaLabel: shelf.dataset.to },
  ];
  /** @type {HTMLInputElement[]} */
  const sliders = ends.map(({ name, time, ariaLabel }) => {
    const slider = Object.assign(document.createElement("input"), {
      type: "range",
      max: String(STEPS),
      name,
      ariaLabel,
    });
    slider.value = String(shareOf(time) * STEPS);
    slider.style.marginLeft = `calc(${100 * axis.left}% - ${THUMB})`;
    slider.style.width = `calc(${100 * (axis.right - axis.left)}% + 2 * ${THUMB})`;
    slider.ariaValueText = textAt(slider.valueAsNumber / STEPS);
    slider.addEventListener("input", () =>
      showBand(...sliders.map((each) => each.valueAsNumber / STEPS)),
    );
    slider.addEventListener("change", () =>
      setWindow({ [name]: textAt(slider.valueAsNumber / STEPS) }),
    );
    return slider;
  });
  frame.append(...sliders);

  /** @param {PointerEvent} event */
  const shareUnder = ({ clientX }) => {
    const { left, width } = image.getBoundingClientRect();
    return Math.min(
      1,
      Math.max(0, ((clientX - left) / width - axis.left) / (axis.right - axis.left)),
    );
  };
  image.addEventListener("pointerdown", (down) => {
    const start = shareUnder(down);
    image.setPointerCapture(down.pointerId);
    image.onpointermove = (move) => showBand(start, shareUnder(move));
    image.onpointerup = image.onpointercancel = (up) => {
      image.onpointermove = image.onpointerup = image.onpointercancel = null;
      const [first, last] = [start, shareUnder(up)].sort((a, b) => a - b);
      band.hidden = up.type === "pointercancel" || last - first < 0.04; // a scroll or a tap
      if (!band.hidden) setWindow({ fit_from: textAt(first), fit_to: textAt(last) });
    };
  });
}
