import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import {
  crash,
  draftOf,
  element,
  fire,
  json,
  keptReadings,
  losingTheReply,
  noNetwork,
  reset,
  switchStorageOff,
  URLS,
  wait,
  world,
} from "./browser.js";

const { Saver } = await import("../../static/js/entry/saver.js");

/** Opens the entry page. `reading` is what it shows. */
function open() {
  const page = {
    type(reading) {
      page.reading = reading;
      page.saver.changed(draftOf(reading));
    },
  };
  const { version, draft } = world.server;
  page.saver = new Saver({ run: 1, title: "Test", urls: URLS, version, draft }, (loaded) => {
    page.reading = loaded.sheet.reading;
    return structuredClone(loaded);
  });
  return page;
}

const label = () => element("saving").textContent;

function assertSaved(reading) {
  assert.equal(world.server.reading, reading);
  assert.deepEqual(keptReadings(), []);
  assert.equal(label(), "saved");
}

async function typeOffline(reading) {
  const page = open();
  world.server.trouble = noNetwork;
  page.type(reading);
  await wait(1000);
  return page;
}

async function clash() {
  const page = open();
  world.server.editElsewhere("theirs");
  page.type("mine");
  await wait(1000);
  return page;
}

async function choose(choice) {
  await element("clash").onclick({ target: { dataset: { choice } } });
  await wait(100);
}

beforeEach(reset);

test("an edit is in the outbox at once, and leaves it only with the server's reply", async () => {
  const release = world.server.holdReplies();
  open().type("12");
  assert.deepEqual(keptReadings(), ["12"]);
  await wait(1000);
  assert.deepEqual(world.server.received, ["12"]);
  assert.deepEqual(keptReadings(), ["12"]);
  assert.equal(label(), "saving");
  await release();
  assertSaved("12");
});

test("quick edits are sent together, but typing cannot put saving off for ever", async () => {
  const page = open();
  for (let count = 1; count <= 10; count++) {
    page.type(String(count));
    await wait(500);
  }
  assert.deepEqual(world.server.received, ["8"]);
});

test("an edit made during a save waits for it, and is sent next", async () => {
  const page = open();
  const release = world.server.holdReplies();
  page.type("1");
  await wait(1000);
  page.type("12");
  await wait(1000);
  assert.deepEqual(world.server.received, ["1"]);
  assert.deepEqual(keptReadings(), ["12"]);
  await release();
  assertSaved("12");
});

test("flush says whether the server has everything", async () => {
  const page = await typeOffline("12");
  assert.equal(await page.saver.flush(), false);
  world.server.trouble = null;
  assert.equal(await page.saver.flush(), true);
});

test("with no network an edit is kept, and tried again until it arrives", async () => {
  await typeOffline("12");
  await wait(30_000);
  assert.equal(label(), "offline");
  assert.deepEqual(keptReadings(), ["12"]);
  world.server.trouble = null;
  await wait(3000);
  assertSaved("12");
});

test("an edit is sent as soon as the network returns", async () => {
  await typeOffline("12");
  world.server.trouble = null;
  await fire("online");
  assertSaved("12");
});

test("an edit is sent as soon as the page is put away", async (context) => {
  context.after(() => Object.assign(document, { hidden: false }));
  open().type("12");
  document.hidden = true;
  await fire("visibilitychange");
  assertSaved("12");
});

test("an expired login is shown, and the edit is sent after signing in again", async () => {
  world.server.trouble = () => json(401, {});
  open().type("12");
  await wait(1000);
  assert.equal(label(), "signedOut");
  assert.equal(element("signed-out").hidden, false);
  assert.deepEqual(keptReadings(), ["12"]);
  world.server.trouble = null;
  await wait(3000);
  assertSaved("12");
  assert.equal(element("signed-out").hidden, true);
});

test("a refused edit is kept, with the server's reason", async () => {
  world.server.trouble = () => json(400, { message: "Too many rows." });
  open().type("12");
  await wait(1000);
  assert.equal(label(), "Too many rows.");
  assert.deepEqual(keptReadings(), ["12"]);
});

test("the next page shows and sends what a crashed one left", async () => {
  await typeOffline("12");
  crash();
  world.server.trouble = null;
  assert.equal(open().reading, "12");
  await wait(0);
  assertSaved("12");
});

test("a crash during a save causes no clash with that save", async () => {
  const page = open();
  world.server.trouble = losingTheReply;
  page.type("1");
  await wait(1000);
  page.type("12");
  crash();
  world.server.trouble = null;
  open();
  await wait(0);
  assertSaved("12");
});

test("a save is noted in the outbox before it goes out", async () => {
  world.server.holdReplies();
  open().type("12");
  await wait(1000);
  assert.deepEqual(JSON.parse(Object.values(world.storage)[0]).sent, draftOf("12"));
});

test("a clash overwrites nothing, and later edits are kept until someone chooses", async () => {
  const page = await clash();
  page.type("mine, and more");
  await wait(20_000);
  assert.equal(await page.saver.flush(), false);
  assert.equal(label(), "clash");
  assert.deepEqual(world.server.received, ["mine"]);
  assert.deepEqual(keptReadings(), ["mine, and more"]);
});

test("choosing my version saves it over theirs", async () => {
  await clash();
  await choose("mine");
  assertSaved("mine");
});

test("choosing their version drops mine, and reloads", async () => {
  await clash();
  await choose("theirs");
  assert.deepEqual(keptReadings(), []);
  assert.equal(world.server.reading, "theirs");
  assert.deepEqual(world.went, ["reload"]);
});

test("combining includes what was typed after the clash was shown", async () => {
  const page = await clash();
  page.type("more");
  await choose("combine");
  assert.deepEqual(keptReadings(), ["more"]);
  await choose("combine");
  assertSaved("more+theirs");
  assert.equal(page.reading, "more+theirs");
});

test("my version leaves the outbox only once its copy is made", async () => {
  await clash();
  world.server.trouble = noNetwork;
  await choose("copy");
  assert.deepEqual(keptReadings(), ["mine"]);
  world.server.trouble = null;
  await choose("copy");
  assert.equal(world.server.copied, "mine");
  assert.deepEqual(keptReadings(), []);
  assert.deepEqual(world.went, ["/copied"]);
});

test("a clash that could not be fetched is asked for again", async () => {
  world.server.trouble = (answer, url) => (url === URLS.compare ? noNetwork() : answer());
  await clash();
  assert.equal(label(), "offline");
  world.server.trouble = null;
  await wait(3000);
  assert.equal(label(), "clash");
});

const BROKEN_STORAGE = { full: () => world.storage.limitTo(0), "switched off": switchStorageOff };
for (const [state, breakStorage] of Object.entries(BROKEN_STORAGE)) {
  test(`with storage ${state}, the page warns against closing until it has saved`, async () => {
    breakStorage();
    await typeOffline("12");
    assert.equal(label(), "unkept");
    assert.equal(await fire("beforeunload"), true);
    world.server.trouble = null;
    await wait(3000);
    assert.equal(world.server.reading, "12");
    assert.equal(await fire("beforeunload"), false);
  });
}

test("a page whose edit is in the outbox closes without a question", async () => {
  await typeOffline("12");
  assert.equal(await fire("beforeunload"), false);
});

test("with no room for a second copy, the first stays until the server has it", async () => {
  await typeOffline("left");
  crash();
  world.storage.limitTo(0);
  const page = open();
  await wait(100_000);
  assert.deepEqual(keptReadings(), ["left"]);
  page.type("newer");
  world.server.trouble = null;
  await wait(3000);
  assert.equal(page.reading, "newer");
  assertSaved("newer");
});

test("a tab leaves another's edit alone while that one is open", async () => {
  const [idle, busy] = [open(), open()];
  world.server.trouble = () => json(400, { message: "Not yet." }); // which is not tried again
  busy.type("12");
  await wait(200_000);
  assert.equal(idle.reading, "first");
  assert.deepEqual(keptReadings(), ["12"]);
});

test("a tab takes over the edit of one that has closed", async () => {
  const idle = open();
  const idleListeners = world.listeners.splice(0);
  await typeOffline("12");
  await fire("pagehide");
  world.listeners = idleListeners;
  world.server.trouble = null;
  await fire("focus");
  assert.equal(idle.reading, "12");
  assertSaved("12");
});

test("when two tabs edit, the slower one clashes and keeps its edit", async () => {
  const [one, two] = [open(), open()];
  one.type("one");
  await wait(100);
  two.type("two");
  await wait(1000);
  assert.equal(world.server.reading, "one");
  assert.equal(two.saver.isClashing, true);
  assert.deepEqual(keptReadings(), ["two"]);
});

test("a page does not take over what another user left in this browser", async () => {
  const { saver } = await typeOffline("theirs");
  crash();
  world.storage.setItem(saver.key.replace(":7:", ":8:"), world.storage.getItem(saver.key));
  world.storage.removeItem(saver.key);
  world.server.trouble = null;
  const page = open();
  await wait(200_000);
  assert.equal(page.reading, "first");
  assert.deepEqual(keptReadings(), ["theirs"]);
});
