openapi: 3.0.3
info: {title: Store, version: 2.1.0}
paths:
  /products:
    get:
      responses:
        200:
          description: The products.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Product"}}
components:
  schemas:
    Product:
      type: object
      required: [id, title]
      properties:
        id: {type: integer}
        title: {type: string}
