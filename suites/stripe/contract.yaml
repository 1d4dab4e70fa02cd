# An example API. These parts are Stripe's: four of its many version names, the two paths, and the removal of a
# subscription's current_period_end in basil. The other fields and changes, the paging and the records are invented.
pinproof: 1
extends: stripe

versions:
  supported: [2024-06-20, 2024-09-30.acacia, 2025-03-31.basil, 2026-11-18.endive]

keys:
  acacia: {pin: 2024-09-30.acacia}

resources:
  customer:
    path: /v1/customers
    operations: [list, read, create, delete]
    list: /data
    schema:
      type: object
      required: [id, object, name, balance]
      properties:
        id: {type: string}
        object: {type: string}
        name: {type: string}
        balance: {type: integer}
    request_schema: {type: object, required: [name], properties: {name: {type: string}, balance: {type: integer}}}
    defaults: {object: customer, balance: 0}
    examples:
      2024-06-20: {name: pinproof-probe, account_balance: 25}
      2024-09-30.acacia: {name: pinproof-probe, balance: 25}
    records:
      - {id: cus_01, object: customer, name: Example Bakery, balance: 0}
      - {id: cus_02, object: customer, name: Example Garage, balance: -500}

  subscription:
    path: /v1/subscriptions
    operations: [list, read]
    list: /data
    schema:
      type: object
      required: [id, object, customer, status]
      properties:
        id: {type: string}
        object: {type: string}
        customer: {type: string}
        status: {enum: [active, canceled]}
    records:
      - {id: sub_01, object: subscription, customer: cus_01, status: active}

changes:
  2024-09-30.acacia:
    - {resource: customer, rename: /account_balance, to: balance}
  2025-03-31.basil:
    - resource: subscription
      in: response
      remove: /current_period_end
      was: 1798761600
      note: Each of a subscription's items has its own billing period.
