// Swagger UI, with its one call to the internet turned off.
const domNode = document.getElementById("api");
window.SwaggerUIBundle({ domNode, url: domNode.dataset.schema, validatorUrl: null, docExpansion: "none" });
