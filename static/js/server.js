// Talking to the server. A reply's status is 0 when it could not be reached.

import { byId } from "./dom.js";

/** @import { Refusal, Reply } from "./types.js" */

const PATIENCE_MS = 30_000;

export const user = Number(document.body.dataset.user);

export function csrfToken() {
  return document.cookie.match(/(?:^|; )tarava_csrf=([^;]*)/)?.[1] ?? "";
}

/**
 * @template [Data=object]
 * @param {string} url
 * @param {BodyInit} [body]
 * @param {Record<string, string>} [headers]
 * @param {number} [patience]
 * @returns {Promise<Reply<Data>>}
 */
export async function send(url, body, headers = {}, patience = PATIENCE_MS) {
  try {
    const response = await fetch(url, {
      method: body === undefined ? "GET" : "POST",
      headers: { "X-Requested-With": "fetch", "X-CSRFToken": csrfToken(), ...headers },
      body,
      signal: AbortSignal.timeout(patience),
    });
    const isJson = response.headers.get("Content-Type")?.includes("json");
    const content = await (isJson ? response.json() : response.text());
    // A proxy or a captive portal can answer 200 to anything; only our own JSON counts as data.
    const { status, headers: answered } = response;
    return {
      status,
      data: isJson ? content : null,
      text: isJson ? "" : content,
      location: answered.get("Location"),
    };
  } catch {
    return { status: 0, data: null, text: "" };
  }
}

/**
 * @template [Data=object]
 * @param {string} url
 * @param {object} values
 * @returns {Promise<Reply<Data>>}
 */
export function post(url, values) {
  return send(url, JSON.stringify({ user, ...values }), { "Content-Type": "application/json" });
}

/**
 * `data` may hold the server's own reason, such as a full disk.
 * @param {number} status
 * @param {Refusal | null} [data]
 */
export function showTrouble(status, data) {
  const reason = byId("server-trouble");
  reason.textContent = (status === 503 && data?.errors?.[0].message) || "";
  reason.hidden = !reason.textContent;
  byId("signed-out").hidden = status !== 401;
  byId("unreachable").hidden = (status !== 0 && status < 500) || !reason.hidden;
}
