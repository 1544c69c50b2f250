// What was typed but is not yet on the server, kept in this browser.
// Each open page writes its own entry, so two tabs on one test cannot overwrite each other.

import { post, user } from "./server.js";

/** @import { Entry, KeptEntry, Reply, Saved } from "./types.js" */

const PREFIX = `tarava:${document.body.dataset.installation}:${user}:draft:`;
const ABANDONED_AFTER_MS = 90_000; // background tabs may run their timers only once a minute

/** @param {number} run */
export function newKey(run) {
  return `${PREFIX}${run}:${Date.now()}-${Math.random().toString(36).slice(2)}`;
}

/**
 * @param {string} key
 * @param {KeptEntry} entry
 */
export function keep(key, entry) {
  try {
    localStorage.setItem(key, JSON.stringify(entry));
    return true;
  } catch {
    return false; // full, or switched off
  }
}

/** @param {string} key */
export function forget(key) {
  try {
    localStorage.removeItem(key);
  } catch {
    // Nothing can have been kept.
  }
}

/**
 * [key, entry] pairs, oldest first: of one run, or of all.
 * @param {number} [run]
 * @returns {[string, KeptEntry][]}
 */
export function entries(run) {
  try {
    return Object.keys(localStorage)
      .filter((key) => key.startsWith(run ? `${PREFIX}${run}:` : PREFIX))
      .sort()
      .map((key) => [key, JSON.parse(localStorage.getItem(key) ?? "null")]);
  } catch {
    return [];
  }
}

/** @param {KeptEntry} entry */
export function isAbandoned(entry) {
  return Date.now() - entry.aliveAt > ABANDONED_AFTER_MS;
}

/**
 * Send an entry once, and move it on if the server took it. A save whose reply never came is
 * repeated first: the server may hold it already, and would call anything newer stale.
 * @param {Entry} entry
 * @param {() => void} [beforeSending]
 * @returns {Promise<Reply<Saved>>}
 */
export async function deliver(entry, beforeSending = () => {}) {
  entry.sent ??= entry.draft;
  beforeSending();
  /** @type {Reply<Saved>} */
  const reply = await post(entry.urls.save, { version: entry.version, draft: entry.sent });
  if (reply.status === 200) {
    if (!reply.data?.version) return { ...reply, status: 0 };
    entry.version = reply.data.version;
    entry.base = entry.sent;
  }
  if ([200, 400, 409, 413].includes(reply.status)) entry.sent = null;
  return reply;
}

/** @param {Entry} entry */
export function isDelivered(entry) {
  return !entry.sent && JSON.stringify(entry.draft) === JSON.stringify(entry.base);
}
