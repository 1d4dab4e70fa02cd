pinproof_policy: 1
extends: railway

bump:
  says: A break needs a new minor.
  breaking: minor
  compatible: patch
  compatible_level: should
  new_url: false

notice_days: 30

rules:
  - says: The bodies of our 5xx are for people.
    class: compatible
    changes: response/*
    status: [500, 503]
    in: body
  - says: Our clients refuse enum values that they do not know.
    class: breaking
    changes: [response/enum-widened]
