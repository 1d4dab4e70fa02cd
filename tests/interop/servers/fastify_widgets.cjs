// Fastify's stock routing by Accept-Version. The two widget routes differ only in the order of their declarations.
const fastify = require("fastify");

const first = { id: 1, name: "hinge", price: 480, legacy_code: "H-07" };
const second = { id: "1", title: "hinge", price: { amount: 480, currency: "USD" }, tags: [] };
const widgets = {
  "1.0.0": first,
  "1.2.0": { ...first, tags: [] },
  "1.2.1": { ...first, tags: [] },
  "2.0.0": second,
  "2.1.0": { ...second, stock: 12 },
};
const oldestFirst = Object.keys(widgets);

const app = fastify();
for (const [url, versions] of [["/widgets/1", oldestFirst], ["/reversed/1", [...oldestFirst].reverse()]]) {
  versions.forEach((version) => app.route({
    method: "GET",
    url,
    constraints: { version },
    handler: async () => widgets[version],
  }));
}
app.get("/health", async () => ({ status: "up" }));

// What Fastify's manual tells an app with versioned routes to add.
if (process.env.SEND_VARY) {
  app.addHook("onSend", async (request, reply) => void reply.header("Vary", "Accept-Version"));
}

app.ready().then(() => app.server.listen({ fd: Number(process.argv[2]) }));
