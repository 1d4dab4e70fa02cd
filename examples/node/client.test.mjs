// Run with: pinproof mock nevermined --check-client -- node --test examples/node/client.test.mjs
import assert from "node:assert/strict";
import { test } from "node:test";

const { PINPROOF_URL: url, PINPROOF_KEY_DEFAULT: key } = process.env;

// Replace this function with the client that you are testing.
async function listPermissions(version, attempts = 3) {
  const headers = { Authorization: `Bearer ${key}`, "Nevermined-Version": version };
  const response = await fetch(`${url}/api/v1/x402/permissions`, { headers });
  const body = await response.json();
  if (response.status === 429 && attempts > 1) {
    await new Promise((resume) => setTimeout(resume, 1000 * response.headers.get("Retry-After")));
    return listPermissions(version, attempts - 1);
  }
  if (!response.ok) throw new Error(body.code);
  return body.permissions;
}

async function control(method, path, body) {
  const response = await fetch(`${url}/_pinproof${path}`, { method, body: JSON.stringify(body) });
  const answer = await response.json();
  assert.ok(response.ok, answer.error);
  return answer;
}

test("each version has its own shape", async () => {
  assert.equal((await listPermissions("1.0"))[0].orderLimit, null);
  assert.equal((await listPermissions("1.1"))[0].orderLimit, undefined);
});

test("the client waits and retries after a rate limit", async () => {
  await control("POST", "/disruptions", { status: 429, retry_after: 0, times: 2 });
  assert.equal((await listPermissions("1.1")).length, 3);
  assert.equal((await control("GET", "/journal?status=429")).requests.length, 2);
});
