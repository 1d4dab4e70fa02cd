# Real endpoints and changes of Placement 8.0.0, with invented records. Only resource providers are writable.
# Some changes of the 39 microversions are omitted, so a version with no change below may differ from the previous one.
pinproof: 1
extends: openstack

versions:
  supported: {from: 1.0, to: 1.39}

x-samples:
  - &provider 11111111-1111-4111-8111-111111111111
  - &consumer 22222222-2222-4222-8222-222222222222
  - &amounts {type: object, additionalProperties: {type: integer}}
  - &uuid-or-null {type: [string, "null"]}

resources:
  provider:
    path: /resource_providers
    id: uuid
    operations: [list, read, create, replace, delete]
    list: /resource_providers
    schema:
      type: object
      required: [uuid, name, generation, links, parent_provider_uuid, root_provider_uuid]
      properties:
        uuid: {type: string}
        name: {type: string}
        generation: {type: integer}
        links: {type: array}
        parent_provider_uuid: *uuid-or-null
        root_provider_uuid: {type: string}
    request_schema: {type: object, required: [name], properties: {name: {type: string}}}
    defaults: {generation: 0, links: [], parent_provider_uuid: null, root_provider_uuid: "{provider.id}"}
    examples:
      1.0: {name: pinproof-probe}
    records:
      - {uuid: *provider, name: node-1, generation: 2, links: [], parent_provider_uuid: null, root_provider_uuid: *provider}

routes:
  GET /resource_providers/{uuid}/aggregates:
    schema: {type: object, required: [aggregates], properties: {aggregates: {type: array}}}
    body: {aggregates: [33333333-3333-4333-8333-333333333333], resource_provider_generation: 2}
  GET /resource_providers/{uuid}/usages:
    schema: {type: object, required: [usages, resource_provider_generation], properties: {usages: *amounts}}
    body: {resource_provider_generation: 2, usages: {VCPU: 2, MEMORY_MB: 0}}
  GET /resource_providers/{uuid}/allocations:
    schema: &allocations
      type: object
      required: [allocations]
      properties:
        allocations:
          type: object
          additionalProperties: {type: object, required: [resources], properties: {resources: *amounts}}
    body:
      allocations: {*consumer : {resources: {VCPU: 2}, consumer_generation: 1}}
      resource_provider_generation: 2
  GET /allocations/{consumer}:
    schema: *allocations
    body:
      allocations: {*provider : {resources: {VCPU: 2}, generation: 2}}
      project_id: p1
      user_id: u1
      consumer_generation: 1
      consumer_type: unknown
  GET /allocation_candidates?resources=VCPU:1:
    schema:
      type: object
      required: [allocation_requests, provider_summaries]
      properties:
        allocation_requests: {type: array, items: *allocations}
        provider_summaries: {type: object, additionalProperties: {type: object, required: [resources]}}
    body:
      allocation_requests:
        - allocations: {*provider : {resources: {VCPU: 1}}}
          mappings: {"": [*provider]}
      provider_summaries:
        *provider :
          resources: {VCPU: {capacity: 8, used: 2}}
          traits: []
          parent_provider_uuid: null
          root_provider_uuid: *provider
  GET /usages?project_id={project}:
    schema: {type: object, required: [usages], properties: {usages: {type: object, additionalProperties: *amounts}}}
    body: {usages: {unknown: {VCPU: 2, consumer_count: 1}}}
  GET /resource_classes:
    schema: {type: object, required: [resource_classes], properties: {resource_classes: {type: array}}}
    body: {resource_classes: [{name: VCPU, links: []}, {name: MEMORY_MB, links: []}]}
  GET /traits:
    schema: {type: object, required: [traits], properties: {traits: {type: array, items: {type: string}}}}
    body: {traits: [COMPUTE_NODE, HW_CPU_X86_AVX2]}
  POST /resource_providers: {status: 200}

parameters:
  consumer: {from: "GET /resource_providers/{uuid}/allocations", key: /allocations/*}
  project: {from: "GET /allocations/{consumer}", value: /project_id}

changes:
  1.1:
    - {add_route: "GET /resource_providers/{uuid}/aggregates"}
  1.2:
    - {add_route: GET /resource_classes}
  1.6:
    - {add_route: GET /traits}
  1.9:
    - {add_route: GET /usages}
  1.10:
    - {add_route: GET /allocation_candidates}
  1.12:
    - route: GET /allocation_candidates
      retype: /allocation_requests/*/allocations
      from: array
      to: object
      key: /resource_provider/uuid
    - {route: "GET /allocations/{consumer}", add: /project_id}
    - {route: "GET /allocations/{consumer}", add: /user_id}
  1.14:
    - {resource: provider, in: response, add: /parent_provider_uuid}
    - {resource: provider, in: response, add: /root_provider_uuid}
  1.17:
    - {route: GET /allocation_candidates, add: /provider_summaries/*/traits}
  1.19:
    - {route: "GET /resource_providers/{uuid}/aggregates", add: /resource_provider_generation}
  1.20:
    - {route: POST /resource_providers, status: {from: 201, to: 200}, had_body: false}
  1.28:
    - {route: "GET /allocations/{consumer}", add: /consumer_generation}
    - {route: "GET /resource_providers/{uuid}/allocations", add: /allocations/*/consumer_generation}
  1.29:
    - {route: GET /allocation_candidates, add: /provider_summaries/*/parent_provider_uuid}
    - {route: GET /allocation_candidates, add: /provider_summaries/*/root_provider_uuid}
  1.34:
    - {route: GET /allocation_candidates, add: /allocation_requests/*/mappings}
  1.38:
    - {route: GET /usages, move: /usages, to: /usages/*}
    - {route: GET /usages, add: /usages/*/consumer_count}
    - {route: "GET /allocations/{consumer}", add: /consumer_type}
