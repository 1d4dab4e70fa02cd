// Asks for a plan's balance with the key of the name given, through a release that is older than versioning.
require("./only_the_mock.cjs");

// The SDK reads this as it is loaded.
process.env.NVM_BACKEND_URL = process.env.PINPROOF_URL;
const { Payments } = require("@nevermined-io/payments");

const nvmApiKey = process.env[`PINPROOF_KEY_${process.argv[2].toUpperCase()}`];
Payments.getInstance({ nvmApiKey, environment: "custom" })
  .getPlanBalance("1001")
  .then((balance) => console.log(JSON.stringify(balance)));
