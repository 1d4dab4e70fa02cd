// Once required, this process can reach the mock and nothing else. An SDK's default is its provider's real host.
const assert = require("node:assert");
const net = require("node:net");

const mock = new URL(process.env.PINPROOF_URL);
assert.equal(mock.hostname, "127.0.0.1");

// fetch, http, tls and WebSocket libraries all come through here, before any name is looked up.
const connect = net.Socket.prototype.connect;
net.Socket.prototype.connect = function (...parameters) {
  const { host, port } = parameters.flat()[0];
  if (`${host}:${port}` !== mock.host) {
    console.error(`${host}:${port} is not the mock`);
    process.exit(99);
  }
  return connect.apply(this, parameters);
};
