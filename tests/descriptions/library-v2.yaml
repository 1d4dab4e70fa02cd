openapi: 3.1.0
info: {title: Library, version: 2.0.0}
servers: [{url: "https://library.example.com/api/v2"}]
security: [{token: []}]
paths:
  /books:
    get:
      responses:
        200:
          description: Books
          content:
            application/json:
              schema: {required: [books, total], properties: {books: {type: array, items: {$ref: "#/components/schemas/Book"}}, total: {type: integer}}}
    post:
      requestBody: {required: true, content: &book {application/json: {schema: {$ref: "#/components/schemas/Book"}}}}
      responses:
        200: {description: The book, content: *book}
  /books/{book_id}:
    get:
      responses:
        200: {description: The book, content: *book}
    delete:
      responses:
        204: {description: Gone}
  /search:
    get:
      parameters: [{name: q, in: query, required: true, schema: {type: string}, example: pond}]
      responses:
        200: {description: The best match, content: *book}
components:
  securitySchemes:
    token: {type: apiKey, in: header, name: X-Token}
  schemas:
    Book:
      type: object
      required: [id, title, authors]
      properties:
        id: {type: integer, readOnly: true}
        title: {type: string, examples: [Walden]}
        authors: {type: array, minItems: 1, items: {type: string}}
        isbn: {type: string, pattern: "^97[89]-\\d{10}$"}
        sequel: {$ref: "#/components/schemas/Book"}
