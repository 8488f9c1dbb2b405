// Starts Swagger UI. A token that is typed in is forgotten when the page closes.
const root = document.getElementById("api-docs");

window.SwaggerUIBundle({
  domNode: root,
  url: root.dataset.schema,
  deepLinking: true,
  defaultModelRendering: "model",
  validatorUrl: null, // by default it sends the schema's address to swagger.io
});
