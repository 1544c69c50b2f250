// Just enough of a browser, and of the server's rules for saving, to run the outbox and the saver.

import { mock } from "node:test";

export const URLS = { save: "/save", compare: "/compare", copy: "/copy", page: "/page" };
const LABELS = ["saved", "saving", "offline", "signedOut", "clash", "unkept"];

export const draftOf = (reading) => ({ sheet: { reading } });
const isSame = (one, other) => JSON.stringify(one) === JSON.stringify(other);
const settled = () => new Promise((resume) => setImmediate(resume));

class Element {
  dataset = {};
  textContent = "";
  hidden = true;
  scrollIntoView() {}
}

/** As in a browser, its own keys are the names of its items. */
class Storage {
  #room = Infinity;

  limitTo(items) {
    this.#room = items;
  }

  getItem(key) {
    return this[key] ?? null;
  }

  setItem(key, text) {
    if (!(key in this) && Object.keys(this).length >= this.#room) throw new Error("Full");
    this[key] = text;
  }

  removeItem(key) {
    delete this[key];
  }
}

class Server {
  version = 1;
  draft = draftOf("first");
  /** The reading of each save that arrived. */
  received = [];
  /** If set, it replies in place of the server. It gets the usual `answer` and the address. */
  trouble = null;

  get reading() {
    return this.draft.sheet.reading;
  }

  editElsewhere(reading) {
    this.draft = draftOf(reading);
    this.version++;
  }

  async fetch(url, { body }) {
    const answer = () => this.answer(url, JSON.parse(body));
    return this.trouble ? this.trouble(answer, url) : answer();
  }

  answer(url, { user, version, draft }) {
    if (user !== 7) return json(401, {});
    if (url === URLS.copy) {
      this.copied = draft.sheet.reading;
      return json(200, { url: "/copied" });
    }
    if (url === URLS.compare) {
      const combined = draftOf(`${draft.sheet.reading}+${this.reading}`);
      const same = isSame(draft, this.draft);
      return json(200, { version: this.version, theirs: this.draft, combined, same, html: "…" });
    }
    this.received.push(draft.sheet.reading);
    if (this.received.length > 50) noNetwork(); // so that endless saving fails, and does not hang
    if (!isSame(draft, this.draft)) {
      if (version !== this.version) return json(409, { message: "Stale" });
      this.editElsewhere(draft.sheet.reading);
    }
    return json(200, { version: this.version });
  }

  /** Keeps replies back until the returned function is called. */
  holdReplies() {
    let release;
    const released = new Promise((resume) => {
      release = resume;
    });
    this.trouble = async (answer) => {
      const reply = answer();
      await released;
      return reply;
    };
    return () => {
      this.trouble = null;
      release();
      return settled();
    };
  }
}

function reply(status, type, content) {
  const read = async () => content;
  return { status, headers: new Map([["Content-Type", type]]), json: read, text: read };
}

export const json = (status, data) => reply(status, "application/json", structuredClone(data));
export const html = (status) => reply(status, "text/html", "<p>Welcome to the guest network");

export function noNetwork() {
  throw new TypeError("Failed to fetch");
}

export function losingTheReply(answer) {
  answer();
  noNetwork();
}

// The modules look up some elements as they load, so these outlast a test.
const elements = {};
export function element(id) {
  elements[id] ??= new Element();
  return elements[id];
}

export const world = { server: null, storage: null, listeners: [], now: 0, went: [] };

export function fire(name) {
  const event = { preventDefault: mock.fn() };
  for (const [heard, listener] of world.listeners) if (heard === name) listener(event);
  return settled().then(() => event.preventDefault.mock.callCount() > 0);
}

/** Lets time pass in small steps, so that each reply can arrive before the next timer is due. */
export async function wait(milliseconds) {
  await settled();
  for (let left = milliseconds; left > 0; left -= 100) {
    world.now += 100;
    mock.timers.tick(100);
    await settled();
  }
}

/** The mocks of Node.js 18 lack Date, and lose timers when one is cleared or repeats. */
function restartTimers() {
  mock.timers.reset();
  mock.timers.enable();
  Date.now = () => world.now;
  const schedule = setTimeout;
  globalThis.setTimeout = (work, delay) => {
    const timer = { isCleared: false };
    schedule(() => timer.isCleared || work(), delay);
    return timer;
  };
  globalThis.setInterval = (work, delay) => {
    schedule(() => {
      setInterval(work, delay);
      work();
    }, delay);
  };
  globalThis.clearTimeout = (timer) => {
    if (timer) timer.isCleared = true;
  };
}

/** Stops the open pages without their knowing, as a crash or a flat battery does. */
export function crash() {
  restartTimers();
  world.listeners = [];
  element("saving").dataset = { state: "saved", ...Object.fromEntries(LABELS.map((n) => [n, n])) };
}

export function reset() {
  Object.assign(world, { server: new Server(), storage: new Storage(), now: 1e12, went: [] });
  for (const each of Object.values(elements)) Object.assign(each, new Element());
  crash();
}

export function switchStorageOff() {
  world.storage = null;
}

export function keptReadings() {
  return Object.values(world.storage).map((text) => JSON.parse(text).draft.sheet.reading);
}

// Taken before the timers are mocked, which would stop it too.
const { setImmediate } = globalThis;
const listen = (name, listener) => world.listeners.push([name, listener]);

Object.assign(globalThis, {
  HTMLElement: Element,
  addEventListener: listen,
  fetch: (url, request) => world.server.fetch(url, request),
  location: { assign: (url) => world.went.push(url), reload: () => world.went.push("reload") },
  document: {
    cookie: "tarava_csrf=token",
    hidden: false,
    body: { dataset: { installation: "lab", user: "7" } },
    getElementById: element,
    addEventListener: listen,
  },
});
Object.defineProperty(globalThis, "localStorage", {
  get() {
    if (!world.storage) throw new Error("Storage is switched off");
    return world.storage;
  },
});
