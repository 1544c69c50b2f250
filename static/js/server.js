// Talking to the server. A reply's status is 0 when it could not be reached.

const PATIENCE_MS = 30_000;

export const user = Number(document.body.dataset.user);

export function csrfToken() {
  return document.cookie.match(/(?:^|; )tarava_csrf=([^;]*)/)?.[1] ?? "";
}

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
    return { status, data: isJson ? content : null, text: isJson ? "" : content, location: answered.get("Location") };
  } catch {
    return { status: 0, data: null, text: "" };
  }
}

export function post(url, values) {
  return send(url, JSON.stringify({ user, ...values }), { "Content-Type": "application/json" });
}

/** `data` may hold the server's own reason, such as a full disk. */
export function showTrouble(status, data) {
  const reason = document.getElementById("server-trouble");
  reason.textContent = (status === 503 && data?.errors?.[0].message) || "";
  reason.hidden = !reason.textContent;
  document.getElementById("signed-out").hidden = status !== 401;
  document.getElementById("unreachable").hidden = (status !== 0 && status < 500) || !reason.hidden;
}
