openapi: 3.0.3
info: {title: Stations, version: 1.4}
paths:
  /v1/stations:
    get: {responses: {200: {content: {application/json: {schema: {items: {$ref: "#/components/schemas/Station"}}}}}}}
  /v1/stations/{id}:
    get: {responses: {200: {content: {application/json: {schema: {$ref: "#/components/schemas/Station"}}}}}}
  /v1/lines:
    get: {responses: {200: {}}}
components:
  schemas:
    Station:
      properties:
        id: {type: string}
      required: [id]
