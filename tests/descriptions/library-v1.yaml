swagger: "2.0"
info: {title: Library, version: 1.4.0}
host: library.example.com
basePath: /api/v1
produces: [application/json]
consumes: [application/json]
securityDefinitions:
  token: {type: apiKey, in: header, name: X-Token}
security: [{token: []}]
paths:
  /books:
    get:
      responses:
        200: {description: Books, schema: {properties: {books: {type: array, items: {$ref: "#/definitions/Book"}}}}}
    post:
      parameters: [{name: book, in: body, required: true, schema: {$ref: "#/definitions/Book"}}]
      responses:
        201: {description: The book, schema: {$ref: "#/definitions/Book"}}
  /books/{id}:
    parameters: [{name: id, in: path, required: true, type: integer}]
    get:
      responses:
        200: {description: The book, schema: {$ref: "#/definitions/Book"}}
    delete:
      responses:
        204: {description: Gone}
  /shelves:
    get:
      deprecated: true
      x-sunset: 2030-01-01
      security: []
      responses:
        200:
          description: Shelves
          schema: {type: array, items: {type: string}}
          examples: {application/json: [Fiction, Travel]}
definitions:
  Book:
    type: object
    required: [id, title, author]
    properties:
      id: {type: integer, readOnly: true}
      title: {type: string, example: Walden}
      author: {type: string}
