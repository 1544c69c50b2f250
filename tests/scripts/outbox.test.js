import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import {
  draftOf,
  html,
  json,
  keptReadings,
  losingTheReply,
  noNetwork,
  reset,
  switchStorageOff,
  URLS,
  world,
} from "./browser.js";

const outbox = await import("../../static/js/outbox.js");

function entryOf(reading) {
  return { urls: URLS, version: 1, base: draftOf("first"), draft: draftOf(reading), sent: null };
}

const readingsOf = (run) => outbox.entries(run).map(([, entry]) => entry.draft.sheet.reading);

beforeEach(reset);

test("two tabs opened at the same moment keep separate entries", () => {
  outbox.keep(outbox.newKey(1), entryOf("one"));
  outbox.keep(outbox.newKey(1), entryOf("two"));
  assert.deepEqual(readingsOf(1).sort(), ["one", "two"]);
});

test("entries come oldest first", () => {
  const older = outbox.newKey(1);
  world.now += 1;
  outbox.keep(outbox.newKey(1), entryOf("newer"));
  outbox.keep(older, entryOf("older"));
  assert.deepEqual(readingsOf(1), ["older", "newer"]);
});

test("run 1 is not given the entries of run 12", () => {
  outbox.keep(outbox.newKey(12), entryOf("twelve"));
  assert.deepEqual(readingsOf(1), []);
  assert.deepEqual(readingsOf(), ["twelve"]);
});

for (const [whose, mine, theirs] of [
  ["user", ":7:", ":77:"],
  ["installation", ":lab:", ":demo:"],
]) {
  test(`another ${whose}'s entries are not listed`, () => {
    outbox.keep(outbox.newKey(1).replace(mine, theirs), entryOf("theirs"));
    assert.deepEqual(readingsOf(), []);
    assert.deepEqual(keptReadings(), ["theirs"]);
  });
}

test("full storage is reported, and what it holds is left alone", () => {
  world.storage.limitTo(1);
  assert.equal(outbox.keep(outbox.newKey(1), entryOf("fits")), true);
  assert.equal(outbox.keep(outbox.newKey(2), entryOf("does not fit")), false);
  assert.deepEqual(readingsOf(), ["fits"]);
});

test("storage that is switched off raises no error", () => {
  switchStorageOff();
  assert.equal(outbox.keep("key", entryOf("typed")), false);
  assert.deepEqual(outbox.entries(), []);
  outbox.forget("key");
});

test("a background tab that shows life once a minute is not abandoned", () => {
  assert.equal(outbox.isAbandoned({ aliveAt: world.now - 61_000 }), false);
  assert.equal(outbox.isAbandoned({ aliveAt: world.now - 120_000 }), true);
});

test("an entry is delivered once the server has taken it", async () => {
  const entry = entryOf("typed");
  assert.equal(outbox.isDelivered(entry), false);
  await outbox.deliver(entry);
  assert.equal(world.server.reading, "typed");
  assert.equal(entry.version, 2);
  assert.equal(outbox.isDelivered(entry), true);
});

const FAILURES = {
  "no network": noNetwork,
  "a captive portal's page": () => html(200),
  "JSON that is not the server's": () => json(200, { ok: true }),
  "a refusal": () => json(400, { message: "No" }),
  "an expired login": () => json(401, {}),
  "a version clash": () => json(409, {}),
  "a proxy's error": () => html(502),
};
for (const [name, trouble] of Object.entries(FAILURES)) {
  test(`${name} does not count as delivery`, async () => {
    const entry = entryOf("typed");
    world.server.trouble = trouble;
    assert.notEqual((await outbox.deliver(entry)).status, 200);
    assert.equal(outbox.isDelivered(entry), false);
    assert.equal(entry.version, 1);
  });
}

test("a save whose reply was lost is repeated before anything newer", async () => {
  const entry = entryOf("older");
  world.server.trouble = losingTheReply;
  await outbox.deliver(entry);
  world.server.trouble = null;
  entry.draft = draftOf("newer");
  await outbox.deliver(entry);
  assert.equal(outbox.isDelivered(entry), false);
  await outbox.deliver(entry);
  assert.deepEqual(world.server.received, ["older", "older", "newer"]);
  assert.equal(outbox.isDelivered(entry), true);
});

test("an edit that is taken back is undelivered while the server may hold it", async () => {
  const entry = entryOf("mistake");
  world.server.trouble = losingTheReply;
  await outbox.deliver(entry);
  entry.draft = entry.base;
  assert.equal(outbox.isDelivered(entry), false);
});

for (const status of [400, 409, 413]) {
  test(`a draft refused with ${status} does not block its correction`, async () => {
    const entry = entryOf("refused");
    world.server.trouble = () => json(status, {});
    await outbox.deliver(entry);
    world.server.trouble = null;
    entry.draft = draftOf("corrected");
    await outbox.deliver(entry);
    assert.deepEqual(world.server.received, ["corrected"]);
  });
}
