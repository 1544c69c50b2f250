// Choosing a test's start and end on the plot of its record. Each choice is one of its readings.

import { dataOf, maybe, query, queryAll } from "./dom.js";

const LEAST_DRAG = 0.03; // of the plot's width; less is a tap
const HEIGHT_COUNTS = 0.2; // enough to tell the top of a sudden rise from its foot

/**
 * @param {HTMLElement} preview
 * @param {(times: Record<string, string>) => void} choose
 */
export function offerStartAndEnd(preview, choose) {
  for (const figure of queryAll(preview, "[data-points]")) {
    /** @type {{ points: [number, number][], times: string[] }} */
    const { points, times } = JSON.parse(dataOf(figure, "points"));
    const across = points.map(([x]) => x);
    const [image, band] = [query(figure, "img"), query(figure, ".pointed")];
    /** @type {number | null} */
    let pressed = null;

    /** @param {PointerEvent} event */
    const nearest = ({ clientX, clientY }) => {
      const { left, top, width, height } = image.getBoundingClientRect();
      const away = points.map(([x, y]) =>
        Math.hypot(left + x * width - clientX, HEIGHT_COUNTS * (top + y * height - clientY)),
      );
      return away.indexOf(Math.min(...away));
    };
    /** @param {PointerEvent} event */
    const ends = (event) => [pressed ?? nearest(event), nearest(event)].sort((a, b) => a - b);

    image.onpointerdown = (event) => {
      pressed = nearest(event);
      image.setPointerCapture(event.pointerId);
    };
    image.onpointermove = (event) => {
      const [first, last] = ends(event);
      band.hidden = false;
      band.style.left = `${100 * across[first]}%`;
      band.style.width = `${100 * (across[last] - across[first])}%`;
      band.classList.toggle("late", across[first] > 0.55);
      query(band, "output").textContent = times[nearest(event)];
    };
    image.onpointerleave = image.onpointercancel = () => {
      pressed = null;
      band.hidden = true;
    };
    image.onpointerup = (event) => {
      if (pressed === null) return;
      const [first, last] = ends(event);
      const picks = maybe(preview, "[name=picks]:checked", HTMLInputElement)?.value ?? "start";
      const isDrag = across[last] - across[first] > LEAST_DRAG;
      choose(isDrag ? { start: times[first], end: times[last] } : { [picks]: times[pressed] });
      pressed = null;
    };
  }
}
