openapi: 3.0.3
info: {title: Stations, version: 1.3}
paths:
  /v1/stations:
    get: {responses: {200: {content: {application/json: {schema: {items: {$ref: "#/components/schemas/Station"}}}}}}}
  /v1/stations/{id}:
    get: {responses: {200: {content: {application/json: {schema: {$ref: "#/components/schemas/Station"}}}}}}
components:
  schemas:
    Station:
      properties:
        id: {type: string}
        code: {type: string}
      required: [id, code]
