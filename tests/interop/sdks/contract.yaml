# The provider's rules, with the one route that release 0.8.4 of its npm SDK calls here. Today's API has moved it.
pinproof: 1
extends: nevermined

versions:
  supported: [1.0, 1.1]

keys:
  floor: {pin: 1.0}

routes:
  POST /api/v1/payments/subscription/balance:
    body: {subscriptionType: credits, isOwner: false, isSubscriptor: true, balance: "75"}
